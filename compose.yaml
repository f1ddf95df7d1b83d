# Put POSTGRES_PASSWORD, VOLGRAPH_ADMIN_KEY, VOLGRAPH_FUNCTIONS_SECRET and VOLGRAPH_RUNNER_SECRET in a file .env,
# each from `openssl rand -hex 24`. Then: docker compose up --build
# With an NVIDIA GPU and NVIDIA's Container Toolkit: docker compose --profile gpu up --build --scale runner=0

x-volgraph: &volgraph
  build: .
  init: true
  restart: unless-stopped

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: volgraph
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=volgraph"]
      interval: 5s

  functions:
    <<: *volgraph
    command: ["functions"]
    environment:
      VOLGRAPH_FUNCTIONS_SECRET: ${VOLGRAPH_FUNCTIONS_SECRET:?}

  api:
    <<: *volgraph
    command: ["serve", "--no-runner", "--no-sample"]
    depends_on:
      postgres:
        condition: service_healthy
      functions:
        condition: service_started
    environment:
      DATABASE_URL: postgres://volgraph:${POSTGRES_PASSWORD:?}@postgres/volgraph
      FUNCTIONS_URL: http://functions:4100
      VOLGRAPH_ADMIN_KEY: ${VOLGRAPH_ADMIN_KEY:?}
      VOLGRAPH_FUNCTIONS_SECRET: ${VOLGRAPH_FUNCTIONS_SECRET:?}
      VOLGRAPH_RUNNER_SECRET: ${VOLGRAPH_RUNNER_SECRET:?}
    ports:
      - "127.0.0.1:4000:4000"
    stop_grace_period: 20s
    healthcheck:
      test:
        ["CMD", "node", "-e", "fetch('http://127.0.0.1:4000/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
      interval: 10s
      start_period: 30s

  runner: &runner
    <<: *volgraph
    command: ["runner", "--api", "http://api:4000"]
    depends_on:
      api:
        condition: service_healthy
    environment:
      VOLGRAPH_RUNNER_SECRET: ${VOLGRAPH_RUNNER_SECRET:?}
    volumes:
      - checkpoints:/data

  gpu-runner:
    <<: *runner
    profiles: [gpu]
    build:
      context: .
      target: gpu
    deploy:
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: 1
              capabilities: [gpu]

volumes:
  postgres:
  checkpoints:

FROM node:24-bookworm-slim AS build
WORKDIR /src
# The CPU build of ONNX Runtime ships in its package; only the CUDA libraries are a download.
ARG ONNXRUNTIME_NODE_INSTALL=skip
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM build AS build-gpu
RUN node dist/cli/main.js install-cuda

# A runner for an NVIDIA GPU, on x64: docker build --target gpu .
# The toolkit and cuDNN must be of the versions in gpu-runner/engines/cuda.ts.
FROM nvidia/cuda:13.0.2-cudnn-runtime-ubuntu24.04 AS gpu
ENV NODE_ENV=production ORT_DISABLE_TELEMETRY=1 VOLGRAPH_DATA_DIR=/data VOLGRAPH_LOG_LEVEL=info
WORKDIR /app
COPY --from=build /usr/local/bin/node /usr/local/bin/node
COPY --from=build-gpu /src/package.json ./
COPY --from=build-gpu /src/node_modules node_modules
COPY --from=build-gpu /src/bin bin
COPY --from=build-gpu /src/dist dist
COPY --from=build-gpu /src/db/migrations db/migrations
# The user has the number of `node` in the other image, so the two can share a volume.
RUN ln -s /app/bin/volgraph.js /usr/local/bin/volgraph && install -d -o 1000 -g 1000 /data
USER 1000:1000
VOLUME /data
ENTRYPOINT ["volgraph"]
CMD ["runner"]

# The last stage is the one that is built by default.
FROM node:24-bookworm-slim
ENV NODE_ENV=production ORT_DISABLE_TELEMETRY=1 VOLGRAPH_HOST=0.0.0.0 VOLGRAPH_DATA_DIR=/data VOLGRAPH_LOG_LEVEL=info
WORKDIR /app
COPY --from=build /src/package.json ./
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/bin bin
COPY --from=build /src/dist dist
COPY --from=build /src/db/migrations db/migrations
RUN ln -s /app/bin/volgraph.js /usr/local/bin/volgraph && install -d -o node -g node /data
USER node
VOLUME /data
EXPOSE 4000
ENTRYPOINT ["volgraph"]
CMD ["serve"]

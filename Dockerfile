FROM node:24-bookworm-slim AS build
WORKDIR /src
# The CPU build of ONNX Runtime ships in its package; only the CUDA libraries are a download.
ARG ONNXRUNTIME_NODE_INSTALL=skip
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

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

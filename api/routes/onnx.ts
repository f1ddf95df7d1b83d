import { download, type Route } from "../http/route.ts";
import { onnxFile } from "../services/onnx.ts";

export const onnxRoutes: Route[] = [
  {
    method: "GET",
    path: /^\/models\/([^/]+)\.onnx$/,
    access: "read",
    handle: async (_request, context, [id]) =>
      download(await onnxFile(context, id), "application/octet-stream", `${id}.onnx`),
  },
];

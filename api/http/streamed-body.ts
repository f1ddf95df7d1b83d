import { DomainError } from "../../domain/errors.ts";

/** How much past the limit is read and thrown away. Closing on a client that is still sending can lose the refusal. */
const DISCARD_BYTES = 16 * 2 ** 20;

/** The request with its length declared. A streamed body is read here, and refused if it is over `maxBytes`. */
export async function withDeclaredLength(request: Request, maxBytes: number, uploadBytes: number): Promise<Request> {
  const { url, method, headers, signal } = request;
  if (method !== "POST" || !headers.has("transfer-encoding") || !request.body) return request;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body) {
    size += chunk.length;
    if (size <= maxBytes) chunks.push(chunk);
    else if (size > maxBytes + DISCARD_BYTES) break;
  }
  if (size > maxBytes) {
    const message = `The request is too large; the limit of an upload is ${uploadBytes} bytes.`;
    throw new DomainError("LIMIT_EXCEEDED", message);
  }
  const declared = new Headers([...headers].filter(([name]) => name !== "transfer-encoding"));
  declared.set("content-length", String(size));
  return new Request(url, { method, headers: declared, signal, body: Buffer.concat(chunks) });
}

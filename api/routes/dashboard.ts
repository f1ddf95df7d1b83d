import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";
import { DomainError } from "../../domain/errors.ts";
import type { Route } from "../http/route.ts";

const BUILT = join(dirname(createRequire(import.meta.url).resolve("#package/package.json")), "dist/web");

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** The page's own files and this API, and nothing inline. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

async function builtFile(path: string, cacheControl: string): Promise<Response> {
  const body = await readFile(join(BUILT, path)).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
    throw new DomainError("NO_SUCH_FILE", "The dashboard has no such file. Reload the page.");
  });
  return new Response(body, {
    headers: {
      "content-type": CONTENT_TYPES[extname(path)],
      "cache-control": cacheControl,
      "content-security-policy": POLICY,
      "referrer-policy": "no-referrer",
    },
  });
}

/** The files hold no data, so they need no key. */
export const dashboardRoutes: Route[] = [
  { method: "GET", path: /^\/$/, access: "public", handle: () => builtFile("index.html", "no-cache") },
  {
    method: "GET",
    // No slash, second dot or percent sign can match, so a name cannot leave the folder.
    path: /^\/assets\/([\w-]{1,100}\.(?:js|css|svg))$/,
    access: "public",
    // A name holds the hash of its contents.
    handle: (_request, _context, [name]) => builtFile(`assets/${name}`, "public, max-age=31536000, immutable"),
  },
];

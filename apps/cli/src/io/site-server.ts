// A static site on loopback. An address is looked up among the site's files, and never turned into a path.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";
import { HestonError } from "@heston/core";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};
/** The browser itself then holds the page to its promise that nothing leaves the machine. */
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";
/** Any other name means that another site has pointed its own at this machine. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** Serves the files under `folder` at 127.0.0.1. With port 0 the system picks a free one. */
export async function serveSite(folder: string, port: number): Promise<Server> {
  const files = new Map(filesUnder(folder, "/"));
  const server = createServer(({ method, url = "/", headers }, response) => {
    const send = (status: number, type: string, body: string | Buffer): void => {
      response.writeHead(status, {
        "Content-Type": type,
        "Content-Security-Policy": POLICY,
        "X-Content-Type-Options": "nosniff",
        "Cache-Control": "no-cache",
        Allow: "GET, HEAD",
      });
      response.end(body);
    };
    const address = url.split("?")[0].replace(/^\/$/, "/index.html");
    const file = files.get(address);
    if (!LOCAL_HOST.test(headers.host ?? "")) send(403, "text/plain", "Open the explorer at 127.0.0.1 or localhost.\n");
    else if (method !== "GET" && method !== "HEAD") send(405, "text/plain", "The explorer only serves files.\n");
    else if (!file) send(404, "text/plain", "Not found.\n");
    else send(200, TYPES[extname(address)] ?? "application/octet-stream", file);
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return server;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    const message = `Port ${port} ${reason}; choose another with --port, or --port 0 for any that is free.`;
    throw new HestonError("invalid-argument", message, { cause: error });
  }
}

function filesUnder(folder: string, address: string): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Buffer][] => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return filesUnder(path, `${address}${entry.name}/`);
    return entry.isFile() ? [[address + entry.name, readFileSync(path)]] : [];
  });
}

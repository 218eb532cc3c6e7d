/** `awlights studio`: serves the page. The firmware runs in the browser, not here. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf } from "../../modules/base/check.js";
import { quote } from "../../modules/base/names.js";
import { InputError, printWarning } from "./files/index.js";
import { Status } from "./program.js";
import { publishProject } from "./project/publish.js";
import { ProjectWatch } from "./project/watch.js";

export interface StudioOptions {
  /** 0 picks a free one. */
  readonly port?: string | number;
  readonly project?: string;
  readonly board?: string;
}

/** A fixed one, since the browser keeps unsaved shows by port. */
export const STUDIO_PORT = 8419;
const LOOPBACK = "127.0.0.1";

const PAGE_TYPES = {
  "index.html": "text/html",
  "studio.js": "text/javascript",
  "studio.css": "text/css",
  "icon.svg": "image/svg+xml",
};

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; " +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
    "require-trusted-types-for 'script'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
  Allow: "GET, HEAD",
};

interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: Uint8Array | string;
}

function checkPort(port: string | number): number {
  if (/^\d+$/.test(String(port)) && Number(port) <= 65_535) return Number(port);
  throw new InputError(
    `--port must be a whole number up to 65535, or 0 for any free port, not ${quote(port)}`,
  );
}

/** By path. The package has the page ready; the source tree bundles it now. */
async function loadPage(): Promise<Map<string, Answer>> {
  const here = import.meta.url;
  const bundled: Map<string, Uint8Array> | undefined = here.endsWith(".ts")
    ? await (await import(new URL("../../scripts/bundle-studio.js", here).href)).bundleStudio()
    : undefined;
  return new Map(
    Object.entries(PAGE_TYPES).map(([name, type]) => {
      const body = bundled?.get(name) ?? readFileSync(new URL(`../web/${name}`, here));
      return [name === "index.html" ? "/" : `/${name}`, { status: 200, type, body }];
    }),
  );
}

function answer(
  { headers, method, url = "" }: IncomingMessage,
  files: Map<string, Answer>,
): Answer {
  const refusal = (status: number, body: string): Answer => ({ status, type: "text/plain", body });
  // Another site could point its own name at loopback, and then read the board as its own.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) {
    return refusal(403, `The studio answers only to ${LOOPBACK} and localhost.\n`);
  }
  if (method !== "GET" && method !== "HEAD") return refusal(405, "The studio only serves files.\n");
  return files.get(url.split("?")[0]) ?? refusal(404, "The studio has no such file.\n");
}

/** Resolves once it listens. A bad board, or a port that cannot be had, is an InputError. */
export async function serveStudio(options: StudioOptions): Promise<Server> {
  const port = checkPort(options.port ?? STUDIO_PORT);
  const watch = new ProjectWatch(options);
  const loaded = await watch.load({ onWarning: printWarning });
  const files = await loadPage();
  publishProject(watch, loaded, (path, type, body) => files.set(path, { status: 200, type, body }));
  const server = createServer((request, response) => {
    const { status, type, body } = answer(request, files);
    response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` }).end(body);
  });
  server.on("close", () => watch.close());
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const causes: Record<string, string> = {
      EADDRINUSE: "is in use, perhaps by another studio",
      EACCES: "is not open to you",
    };
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ""];
    throw new InputError(
      `port ${port} ${cause ?? `cannot be used (${messageOf(error)})`}; ` +
        "choose another with --port, or give --port 0 for any free one",
    );
  }
  return server;
}

/** Serves until it is interrupted. Returns the exit status. */
export async function studioCommand(options: StudioOptions): Promise<number> {
  const server = await serveStudio(options);
  const interrupted = Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
  const { port } = server.address() as AddressInfo;
  console.log(`The studio is at http://${LOOPBACK}:${port}/ (Ctrl+C ends it)`);
  await interrupted;
  server.close();
  server.closeAllConnections();
  return Status.ok;
}

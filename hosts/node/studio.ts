/** `awlights studio`: serves the page. The firmware runs in the browser, not here. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { messageOf } from "../../modules/base/check.js";
import { quote } from "../../modules/base/names.js";
import { type Save, SAVE_PATH } from "../shared/project-news.js";
import { InputError, printWarning } from "./files/index.js";
import { interrupted, LAST_PORT, Status } from "./program.js";
import { Publisher } from "./project/publish.js";
import { LARGEST_SAVE, Refusal } from "./project/save.js";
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
};

interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: Uint8Array | string;
  /** The methods that would have been taken. */
  readonly allow?: string;
}

function checkPort(port: string | number): number {
  if (/^\d+$/.test(String(port)) && Number(port) <= LAST_PORT) return Number(port);
  throw new InputError(
    `--port must be a whole number up to ${LAST_PORT}, or 0 for any free port, not ${quote(port)}`,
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

function plain(status: number, words: string): Answer {
  return { status, type: "text/plain", body: `${words}\n` };
}

/** A browser names the page behind each PUT, and no page can claim to be another. */
function isFromOwnPage({ headers }: IncomingMessage): boolean {
  const site = headers["sec-fetch-site"] ?? "same-origin";
  return headers.origin === `http://${headers.host}` && site === "same-origin";
}

async function takeSave(request: IncomingMessage, publisher: Publisher): Promise<Answer> {
  if (!isFromOwnPage(request)) return plain(403, "The studio takes writes only from its own page.");
  if (!(Number(request.headers["content-length"]) <= LARGEST_SAVE)) {
    return plain(413, "This is too large for a states file, or does not give its size.");
  }
  const save = (await json(request).catch(() => undefined)) as Partial<Save> | undefined;
  const parts = [save?.project, save?.path, save?.base, save?.text];
  if (parts.some((part) => typeof part !== "string")) return plain(400, "This is not a save.");
  try {
    publisher.save(save as Save);
    return plain(200, "Saved.");
  } catch (error) {
    if (error instanceof Refusal) return plain(error.status, error.message);
    return plain(error instanceof InputError ? 422 : 500, messageOf(error));
  }
}

async function answer(
  request: IncomingMessage,
  files: Map<string, Answer>,
  publisher: Publisher,
): Promise<Answer> {
  const { headers, method = "", url = "" } = request;
  // Another site could point its own name at loopback, and then count as the studio's own page.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) {
    return plain(403, `The studio answers only to ${LOOPBACK} and localhost.`);
  }
  const [path] = url.split("?");
  const methods = path === SAVE_PATH ? ["PUT"] : ["GET", "HEAD"];
  if (!methods.includes(method)) {
    return { ...plain(405, `This takes only ${methods[0]}.`), allow: methods.join(", ") };
  }
  if (path === SAVE_PATH) return takeSave(request, publisher);
  return files.get(path) ?? plain(404, "The studio has no such file.");
}

/** Resolves once it listens. A bad board, or a port that cannot be had, is an InputError. */
export async function serveStudio(options: StudioOptions): Promise<Server> {
  const port = checkPort(options.port ?? STUDIO_PORT);
  const watch = new ProjectWatch(options);
  const loaded = await watch.load({ onWarning: printWarning });
  const files = await loadPage();
  const publisher = new Publisher(loaded, (path, type, body) => {
    files.set(path, { status: 200, type, body });
  });
  watch.onChange = (result) => publisher.publish(result);
  const server = createServer(async (request, response) => {
    const { status, type, body, allow } = await answer(request, files, publisher);
    if (allow) response.setHeader("Allow", allow);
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
  const ended = interrupted();
  const { port } = server.address() as AddressInfo;
  console.log(`The studio is at http://${LOOPBACK}:${port}/ (Ctrl+C ends it)`);
  await ended;
  server.close();
  server.closeAllConnections();
  return Status.ok;
}

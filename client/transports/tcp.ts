import { once } from "node:events";
import { connect } from "node:net";
import { RobotError } from "../protocol.js";
import type { Transport } from "../transport.js";

/** In ms. */
const CONNECTING = 5000;

function explain(target: string, error: NodeJS.ErrnoException): string {
  if (error.code === "ECONNREFUSED") {
    return `Nothing listens at ${target}. For a stand-in: awlights run --listen PORT`;
  }
  return `Cannot reach ${target}: ${error.name === "AbortError" ? "no answer" : error.message}`;
}

/** `target` is "tcp://HOST:PORT". */
export function tcp(target: string): Transport {
  const url = URL.canParse(target) ? new URL(target) : undefined;
  if (url?.protocol !== "tcp:" || !url.port) {
    throw new RobotError(
      "unreachable",
      `"${target}" is no serial device, and not tcp://HOST:PORT.`,
    );
  }
  const address = { host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port) };
  return {
    name: target,
    async open({ onData, onLost }) {
      const socket = connect({ ...address, noDelay: true, keepAlive: true });
      try {
        await once(socket, "connect", { signal: AbortSignal.timeout(CONNECTING) });
      } catch (error) {
        socket.destroy();
        throw new Error(explain(target, error as Error), { cause: error });
      }
      let cause = new Error("the other end has closed it");
      const lose = (): void => onLost(cause);
      socket.on("data", onData).on("close", lose);
      socket.on("error", (error) => (cause = error));
      return {
        write: (bytes) => void socket.write(bytes),
        close: async () => void socket.off("close", lose).destroy(),
      };
    },
  };
}

/** `awlights run --listen`: the emulated robot's UART as a socket on this computer. */
import { once } from "node:events";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Rig } from "../../shared/rig.js";
import { InputError } from "../files/index.js";
import { answerProbe } from "./probe.js";

const HOST = "127.0.0.1";
/** In bytes: what may wait for the wire before a client is held back, and for a client that does not read. */
const MOST_UNREAD = 4096;
const MOST_UNSENT = 1_000_000;
/** In ms: how long a client that has finished sending, as `nc` does, still gets replies. */
const LINGER = 500;

export interface StandInPorts {
  readonly listen: number;
  readonly probe: number | undefined;
}

export interface StandIn {
  readonly announcement: { event: "listening"; port: number; probe?: number };
  close(): void;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use; choose another, or 0" : message;
    throw new InputError(`cannot listen on port ${port}: ${cause}`);
  }
  return (server.address() as AddressInfo).port;
}

/** All clients share the one wire, as they would a real one: each hears all that the robot says. */
function joinUart({ emulated }: Rig, socket: Socket): void {
  const { uart } = emulated.machine;
  const resume = (): void => {
    if (uart.unread <= MOST_UNREAD) socket.resume();
    else if (!socket.destroyed) setTimeout(resume, 10).unref();
  };
  socket.on("data", (bytes) => {
    uart.send(bytes);
    socket.pause();
    resume();
  });
}

/** Undefined without `ports`. `onLine` hears what the clients send. */
export async function openStandIn(
  rig: Rig,
  ports: StandInPorts | undefined,
  onLine?: (line: string) => void,
): Promise<StandIn | undefined> {
  if (!ports) return undefined;
  const { uart } = rig.emulated.machine;
  const sockets = new Set<Socket>();
  const peers = new Set<Socket>();
  const serve = (onClient: (socket: Socket) => void): Server =>
    createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
      sockets.add(socket);
      socket.on("error", () => socket.destroy());
      socket.on("end", () => setTimeout(() => socket.end(), LINGER).unref());
      socket.on("close", () => [sockets, peers].forEach((it) => it.delete(socket)));
      onClient(socket);
    });
  const eachLine = (socket: Socket, onText: (line: string) => void): void => {
    const lines = createInterface({ input: socket, crlfDelay: Infinity });
    lines.on("line", (line) => line.trim() && onText(line)).on("error", () => socket.destroy());
  };

  // A peer that does not wait for replies loses bytes here as it would on the robot.
  uart.flowControl = false;
  uart.onData = (bytes) => {
    for (const peer of peers) {
      if (peer.writableLength > MOST_UNSENT) peer.destroy();
      else if (peer.writable) peer.write(bytes);
    }
  };
  const wire = serve((socket) => {
    peers.add(socket);
    joinUart(rig, socket);
    if (onLine) eachLine(socket, onLine);
  });
  const probe = serve((socket) => {
    eachLine(socket, (line) => socket.write(`${JSON.stringify(answerProbe(rig, line))}\n`));
  });
  const close = (): void => {
    for (const server of [wire, probe]) server.close();
    for (const socket of sockets) socket.destroy();
  };
  try {
    const port = await listen(wire, ports.listen);
    const second = ports.probe === undefined ? {} : { probe: await listen(probe, ports.probe) };
    return { announcement: { event: "listening", port, ...second }, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** A serial device, through the `serialport` package, which is loaded only here and only then. */
import { promisify } from "node:util";
import type { SerialPort } from "serialport";
import { checkInteger, messageOf } from "../../modules/base/check.js";
import { RobotError } from "../protocol.js";
import { DEFAULT_BAUD, type Transport } from "../transport.js";

/** The package gives the system's words for an error, and no code. */
const CURES: readonly [RegExp, (path: string) => string][] = [
  [/no such file|file not found/i, (path) => `There is no ${path}. Is the cable plugged in?`],
  [
    /permission denied/i,
    (path) =>
      `No permission to open ${path}. On Linux, join its group and log in again: ` +
      "sudo usermod -aG dialout $USER",
  ],
  [
    /busy|cannot lock|access denied/i,
    (path) => `${path} is in use. Close the other program, such as a serial monitor or xsbug.`,
  ],
  [/inappropriate ioctl|is a directory/i, (path) => `${path} is not a serial device.`],
];

export function explainOpening(path: string, error: unknown): string {
  const cure = CURES.find(([words]) => words.test(messageOf(error)));
  return cure ? cure[1](path) : `Cannot open ${path}: ${messageOf(error)}`;
}

async function load(): Promise<typeof SerialPort> {
  try {
    return (await import("serialport")).SerialPort;
  } catch (error) {
    const message = `A serial device needs the package serialport: ${messageOf(error)}`;
    throw new RobotError("unreachable", message, { cause: error });
  }
}

/** Of the devices that `list` gives, the one on USB. Throws unless there is exactly one. */
export function onlyOne(devices: readonly { path: string; vendorId?: string }[]): string {
  // A computer lists serial ports of its own, whether they have a socket or not.
  const paths = devices.filter(({ vendorId }) => vendorId).map(({ path }) => path);
  if (paths.length === 1) return paths[0];
  const found =
    paths.length === 0 ? "No USB serial device is there" : `There are ${paths.join(", ")}`;
  throw new RobotError("unreachable", `${found}. Name a device, or tcp://HOST:PORT.`);
}

export async function onlySerialDevice(): Promise<string> {
  const Port = await load();
  // On Linux the list comes from udevadm, which a container may lack.
  return onlyOne(await Port.list().catch(() => []));
}

export function serialDevice(path: string, baud = DEFAULT_BAUD): Transport {
  checkInteger("baud", baud, 50, 20_000_000);
  return {
    name: path,
    baud,
    async open({ onData, onLost }) {
      const Port = await load();
      // Dropping DTR at the end would restart a board that is on its USB bridge.
      const port = new Port({ path, baudRate: baud, autoOpen: false, hupcl: false });
      await promisify(port.open.bind(port))().catch((error) => {
        throw new Error(explainOpening(path, error), { cause: error });
      });
      let isOurs = true;
      const close = async (): Promise<void> => {
        isOurs = false;
        if (port.isOpen) await new Promise((resolve) => port.close(resolve));
      };
      const lose = (error: Error | null): void => {
        if (isOurs) onLost(error ?? new Error("it was closed"));
        void close();
      };
      port.on("data", onData).on("error", lose).on("close", lose);
      return { write: (bytes) => void port.write(bytes), close };
    },
  };
}

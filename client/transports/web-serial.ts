import { messageOf } from "../../modules/base/check.js";
import { DEFAULT_BAUD, type Transport } from "../transport.js";

/** What we use of Web Serial's SerialPort, which TypeScript's DOM types lack. */
export interface WebSerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
}

const BUFFER_SIZE = 65_536;

/** `port` comes from `navigator.serial.requestPort()`, and is not open yet. */
export function webSerial(port: WebSerialPort, baud = DEFAULT_BAUD): Transport {
  return {
    name: "the serial port",
    baud,
    async open({ onData, onLost }) {
      await port.open({ baudRate: baud, bufferSize: BUFFER_SIZE }).catch((error) => {
        const cure = "Close any other program that has it, such as a serial monitor or xsbug.";
        throw new Error(`Cannot open the port: ${messageOf(error)} ${cure}`, { cause: error });
      });
      const writer = (port.writable as WritableStream<Uint8Array>).getWriter();
      let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
      let closing = false;

      async function run(): Promise<void> {
        // A framing or overrun error ends a stream, and the port then offers a new one.
        for (let ended = false; !ended && !closing && port.readable;) {
          reader = port.readable.getReader();
          try {
            for (let it; !(it = await reader.read()).done;) onData(it.value);
            ended = true;
          } catch {
            // The loop's own test tells that from a port that has gone.
          }
          reader.releaseLock();
        }
        await Promise.allSettled([writer.abort()]);
        writer.releaseLock();
        await Promise.allSettled([port.close()]);
        if (!closing) onLost(new Error("it was unplugged"));
      }

      const running = run();
      return {
        // A write fails when the port has gone, which the reading side finds and tells.
        write: (bytes) => void writer.write(bytes).catch(() => {}),
        async close() {
          closing = true;
          await Promise.allSettled([reader?.cancel(), running]);
        },
      };
    },
  };
}

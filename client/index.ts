/** "awlights/client": a robot's lights, from its main computer. */
import { type ClientOptions, RobotClient } from "./client.js";
import { onlySerialDevice, serialDevice } from "./transports/serial.js";
import { tcp } from "./transports/tcp.js";

export * from "./browser.js";

export interface ConnectOptions extends ClientOptions {
  /** For a serial device. 115200 by default. */
  readonly baud?: number;
}

/** `target` is a serial device or "tcp://HOST:PORT". Without it, the one serial device there is. */
export async function connect(target?: string, options: ConnectOptions = {}): Promise<RobotClient> {
  const { baud, ...rest } = options;
  target ??= await onlySerialDevice();
  const transport = target.includes("://") ? tcp(target) : serialDevice(target, baud);
  return RobotClient.connect(transport, rest);
}

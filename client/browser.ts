/** "awlights/client" as a bundler for the browser sees it. */
export {
  type ClientOptions,
  type EffectDescription,
  type Played,
  RobotClient,
  type Started,
} from "./client.js";
export {
  type ClientEvent,
  type Command,
  type Message,
  type PlayEnding,
  RobotError,
  type RobotErrorCode,
} from "./protocol.js";
export type { Connection, Transport, TransportListener } from "./transport.js";
export { webSerial, type WebSerialPort } from "./transports/web-serial.js";

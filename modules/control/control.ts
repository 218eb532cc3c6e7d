import type { Uart } from "../base/board.js";
import type { Serial, SerialClass } from "../base/io.js";
import type { Robot } from "../robot/robot.js";
import { Commander } from "./commander.js";
import { type LineListener, LineReader } from "./line-reader.js";
import { Outbox } from "./outbox.js";

/** The ESP32's receive FIFO. One callback takes no more, so that frames get their turn in a flood. */
const CHUNK = 128;

/** A robot's remote control: JSON lines in on a UART, replies and events out. */
export class Control implements LineListener {
  /** Sends an event to the peer. */
  readonly send: (message: object) => void;
  readonly #commander: Commander;
  readonly #serial: Serial;
  readonly #outbox: Outbox;
  readonly #reader = new LineReader(this);
  readonly #chunk = new Uint8Array(CHUNK);

  constructor(robot: Robot, Serial: SerialClass, uart: Uart) {
    this.#serial = new Serial({
      ...uart,
      format: "buffer",
      onReadable: () => this.#reader.push(this.#chunk, this.#serial.read(this.#chunk) ?? 0),
      onWritable: (room) => this.#outbox.drain(room),
    });
    this.#outbox = new Outbox(this.#serial);
    this.send = (message) => this.#outbox.send(message);
    this.#commander = new Commander(robot, this.send);
  }

  onLine(line: Uint8Array): void {
    this.send(this.#commander.execute(line));
  }

  onBadLine(error: string): void {
    this.send({ ok: false, error });
  }

  close(): void {
    this.#serial.close();
  }
}

import type { Uart } from "../base/board.js";
import { LONGEST_SLEEP } from "../base/clock.js";
import type { Host, Serial, SerialClass } from "../base/io.js";
import type { Robot } from "../robot/robot.js";
import { Commander } from "./commander.js";
import { Inbox } from "./inbox.js";
import { LineReader } from "./line-reader.js";
import { Outbox } from "./outbox.js";
import { openPort } from "./port.js";
import type { Watchdog } from "./watchdog.js";

/** After this many ms of commands in a row, frames get their turn. */
const TURN = 4;

/** A robot's remote control: JSON lines in on a UART, replies and events out. */
export class Control {
  readonly outbox: Outbox;
  private readonly host: Host;
  private readonly serial: Serial;
  private readonly inbox: Inbox;
  private readonly reader: LineReader;
  /** Serves what was read in the middle of other work, of which the port will not tell again. */
  private timer: object | undefined;
  private scheduled = false;

  constructor(robot: Robot, watchdog: Watchdog, host: Host, uart: Uart) {
    const serve = this.serve.bind(this);
    this.host = host;
    this.serial = openPort(host.Serial as SerialClass, uart, {
      onReadable: serve,
      onWritable: (room) => outbox.drain(room),
    });
    const outbox: Outbox = new Outbox(this.serial);
    this.outbox = outbox;
    this.inbox = new Inbox(this.serial, uart.baud, host.Time);
    this.reader = new LineReader(this.inbox, new Commander(robot, watchdog, outbox));
    // It repeats, because the host deletes a one-shot timer once it has fired.
    this.timer = host.Timer.set(serve, LONGEST_SLEEP, LONGEST_SLEEP);
    host.Timer.schedule(this.timer);
  }

  /** Empties the FIFO, and leaves its lines for later: this may be called from any work. */
  attend(): void {
    if (this.timer !== undefined && this.inbox.take()) this.serveSoon();
  }

  close(): void {
    if (this.timer !== undefined) this.host.Timer.clear(this.timer);
    this.timer = undefined;
    this.serial.close();
  }

  private serveSoon(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    this.host.Timer.schedule(this.timer as object, 0, LONGEST_SLEEP);
  }

  private serve(): void {
    const { inbox, reader, host } = this;
    if (this.scheduled) host.Timer.schedule(this.timer as object);
    this.scheduled = false;
    inbox.take();
    const start = host.Time.ticks;
    // An effect's own code may close the firmware in the middle of a command.
    while (reader.next() && this.timer !== undefined) {
      if (!inbox.take() && inbox.length === 0) return;
      if (((host.Time.ticks - start) | 0) >= TURN) return this.serveSoon();
    }
  }
}

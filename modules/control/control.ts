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

  constructor(robot: Robot, watchdog: Watchdog, host: Host, uart: Uart) {
    const serve = this.serve.bind(this);
    this.host = host;
    this.serial = openPort(host.Serial as SerialClass, uart, {
      onReadable: serve,
      onWritable: (room) => this.outbox.drain(room),
    });
    this.outbox = new Outbox(this.serial);
    this.inbox = new Inbox(this.serial, uart.baud, host.Time);
    this.reader = new LineReader(this.inbox, new Commander(robot, watchdog, this.outbox));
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
    this.host.Timer.schedule(this.timer as object, 0, LONGEST_SLEEP);
  }

  private serve(): void {
    const { inbox, reader } = this;
    const { Time, Timer } = this.host;
    const start = Time.ticks;
    let taken = inbox.take();
    for (;;) {
      const answered = reader.next();
      // An effect's own code may have closed the firmware.
      if (this.timer === undefined) return;
      if (!answered && !taken) return Timer.schedule(this.timer);
      taken = inbox.take();
      if (((Time.ticks - start) | 0) >= TURN) return this.serveSoon();
    }
  }
}

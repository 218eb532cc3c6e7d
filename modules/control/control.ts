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
  /** Empties the FIFO, and leaves its lines for later: it may be called from any work. */
  readonly attend: () => void;
  private readonly host: Host;
  private readonly serial: Serial;
  private readonly inbox: Inbox;
  /** Undefined before `start` and after `close`. */
  private reader: LineReader | undefined;
  /** Serves what was read in the middle of other work, of which the port will not tell again. */
  private timer: object | undefined;
  private scheduled = false;

  /** Opens the port. What comes waits for `start`. */
  constructor(host: Host, uart: Uart) {
    const serial = openPort(host.Serial as SerialClass, uart, {
      onReadable: () => this.serve(),
      onWritable: (room) => this.outbox.drain(room),
    });
    const inbox = new Inbox(serial, uart.baud, host.Time);
    const { first } = inbox;
    this.host = host;
    this.serial = serial;
    this.inbox = inbox;
    this.outbox = new Outbox(serial);
    // `inbox.take` written out, since each frame calls this several times and mostly for nothing.
    this.attend = () => {
      if (!inbox.hasRoom) return;
      const count = serial.read(first);
      if (count && inbox.store(count)) this.serveSoon();
    };
  }

  start(robot: Robot, watchdog: Watchdog): void {
    const { Timer } = this.host;
    this.reader = new LineReader(this.inbox, new Commander(robot, watchdog, this.outbox));
    // It repeats, because the host deletes a one-shot timer once it has fired.
    this.timer = Timer.set(() => this.serve(), LONGEST_SLEEP, LONGEST_SLEEP);
    Timer.schedule(this.timer);
    if (this.inbox.length > 0) this.serveSoon();
  }

  close(): void {
    if (this.timer !== undefined) this.host.Timer.clear(this.timer);
    this.timer = undefined;
    this.reader = undefined;
    this.inbox.hasRoom = false;
    this.serial.close();
  }

  private serveSoon(): void {
    if (this.scheduled || this.timer === undefined) return;
    this.scheduled = true;
    this.host.Timer.schedule(this.timer, 0, LONGEST_SLEEP);
  }

  private serve(): void {
    const { inbox, host } = this;
    if (this.scheduled) host.Timer.schedule(this.timer as object);
    this.scheduled = false;
    inbox.take();
    const start = host.Time.ticks;
    while (this.reader?.next()) {
      // An effect's own code may have closed the firmware, and the line's end has made room again.
      if (!this.reader) return this.close();
      if (!inbox.take() && inbox.length === 0) return;
      if (((host.Time.ticks - start) | 0) >= TURN) return this.serveSoon();
    }
  }
}

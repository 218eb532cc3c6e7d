import type { Firmware } from "../../main.js";
import type { Uart } from "../../modules/base/board.js";
import { EmulatedBoard } from "../../modules/emulator/board.js";
import type { Flash } from "../../modules/emulator/machine/flash.js";
import type { TraceListener } from "../../modules/emulator/trace.js";
import type { Robot } from "../../modules/robot/robot.js";
import { startFirmware } from "../../project.js";
import type { ScenarioLine } from "./scenario.js";
import type { Script } from "./script.js";
import type { Setup } from "./setup.js";

/** For a board that has none. No ESP32 has these pins, so they clash with nothing. */
export const SPARE_UART: Uart = Object.freeze({
  port: 1,
  receive: 100,
  transmit: 101,
  baud: 115_200,
});

/** The longest that `settle` waits for a reply, in ms: enough for any at any baud rate. */
const LONGEST_EXCHANGE = 60_000;

/** In ms, from a reset to the firmware's start. About what an ESP32's boot loader takes. */
const BOOT = 300;

export interface RigOptions {
  /** Starts at power-on, so that a fault at 0 is there before the firmware is. */
  readonly script?: Script;
  /** The state of each start. Without one, the robot starts dark. */
  readonly state?: string;
  /** Each reply and event, as the firmware sent it; but for the first `ready`. */
  readonly onLine?: (line: string) => void;
  /** Each command of a script, as it is sent. */
  readonly onCommand?: (line: string) => void;
  readonly onTrace?: TraceListener;
  /** That of an earlier rig's machine, with what its robot has saved. */
  readonly flash?: Flash;
}

/** The firmware on an emulated board, with its UART in the caller's hands. Time is virtual. */
export class Rig {
  readonly emulated: EmulatedBoard;
  readonly #start: (opening?: string) => Firmware;
  #firmware: Firmware;
  #restarts = 0;
  readonly #onCommand: RigOptions["onCommand"];
  /** Counts scripts, so that one that was replaced does nothing more. */
  #turn = 0;
  /** The script's commands whose time has come, and whether the last one sent has no reply yet. */
  readonly #due: string[] = [];
  #waiting = false;
  #lastReply = 0;

  constructor(setup: Setup, options: RigOptions = {}) {
    const { script, state, onLine, onCommand, onTrace, flash } = options;
    const board = { ...setup.board, uart: setup.board.uart ?? SPARE_UART };
    this.emulated = new EmulatedBoard(board, { uart: "real", onTrace, flash });
    this.#onCommand = onCommand;
    const { machine } = this.emulated;
    // Every line arrives, also from a caller that does not wait and at any baud rate or bus speed.
    machine.uart.flowControl = true;
    machine.uart.onLine = (line) => {
      const { event } = JSON.parse(line);
      if (event !== "ready" || this.#restarts > 0) onLine?.(line);
      if (event === undefined || event === "dropped") this.#hearReply();
    };
    if (script) this.play(script);
    machine.run(0);
    this.#start = (opening = state) =>
      startFirmware({ state: opening, ...setup, board, host: machine });
    this.#firmware = this.#start();
  }

  /** Another after each restart. */
  get robot(): Robot {
    return this.#firmware.robot;
  }

  /**
   * As a reset of the ESP32: it forgets all that is not saved, and is deaf for a moment. `state`
   * stands for the option of that name.
   */
  restart(state?: string): void {
    const restart = ++this.#restarts;
    const start = (): void => {
      if (restart === this.#restarts) this.#firmware = this.#start(state);
    };
    this.#firmware.close();
    this.#waiting = false;
    this.emulated.machine.Timer.set(start, BOOT);
  }

  /** Since power-on. */
  get ms(): number {
    return this.emulated.machine.us / 1000;
  }

  /** The name of the running show, or else of the state. */
  get showing(): string {
    const { asleep, show, state } = this.robot.status();
    return asleep ? "asleep" : (show ?? state ?? "no state");
  }

  /** Starts a script now, in place of the one that is running. */
  play({ lines }: Script): void {
    const turn = ++this.#turn;
    const start = this.ms;
    const book = (index: number): void => {
      if (index === lines.length) return;
      this.emulated.machine.at(start + lines[index].at, () => {
        if (turn !== this.#turn) return;
        this.#act(lines[index]);
        book(index + 1);
      });
    };
    book(0);
  }

  stopScript(): void {
    this.#turn++;
  }

  /** Sends one line to the firmware, and ends it. */
  send(line: string | Uint8Array): void {
    const { uart } = this.emulated.machine;
    uart.send(line);
    uart.send("\n");
  }

  runUntil(ms: number): void {
    this.emulated.machine.runUntil(ms);
  }

  /** Runs until the firmware has read all that was sent, and its replies have left the UART. */
  settle(): void {
    const { machine } = this.emulated;
    const { uart } = machine;
    this.#lastReply = this.ms;
    while (this.ms < this.#lastReply + LONGEST_EXCHANGE) {
      const before = machine.us;
      machine.run(0);
      // A FIFO that ran empty while the bus was busy may yet be filled again.
      if (machine.us === before && uart.unread + uart.unsent === 0) return;
      machine.run(1);
    }
  }

  #act(line: ScenarioLine): void {
    if ("command" in line) this.#due.push(JSON.stringify(line.command));
    else if ("fault" in line) this.emulated.fault(line.fault);
    else this.emulated.press(line.button, line.down);
    this.#sendDue();
  }

  #hearReply(): void {
    this.#waiting = false;
    this.#lastReply = this.ms;
    this.#sendDue();
  }

  #sendDue(): void {
    const line = this.#waiting ? undefined : this.#due.shift();
    if (line === undefined) return;
    this.#waiting = true;
    this.#onCommand?.(line);
    this.send(line);
  }
}

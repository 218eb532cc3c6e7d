import type { Connection, Transport, TransportListener } from "../../../client/browser.js";
import type { Uart } from "../../../modules/base/board.js";
import type { BoardFault, EmulatedBoard } from "../../../modules/emulator/board.js";
import { Replay, type ReplayStep } from "../../../modules/emulator/replay.js";
import type { TraceRecord } from "../../../modules/emulator/trace.js";
import { DRIVERS } from "../../../modules/robot/drivers.js";
import type { Show } from "../../../modules/robot/shows/show.js";
import { Rig, SPARE_UART } from "../../shared/rig.js";
import type { Setup } from "../../shared/setup.js";
import type { Design } from "../project.js";

/** The page need not wait for a wire that is not there. */
const UART: Uart = { ...SPARE_UART, baud: 5_000_000 };
const TRAFFIC_KEPT = 60;

export interface Moment {
  /** Of what, and when. */
  readonly caption: string;
  /** For each LED, as 0xRRGGBB. */
  readonly colors: readonly number[];
  /** In mA. */
  readonly current: number;
}

/** The firmware on an emulated board, in this page, and the probes that only such a board has. */
export class Emulator implements Transport {
  readonly name = "the emulator";
  /** The latest transactions and pin changes, oldest first. */
  readonly traffic: ReplayStep[] = [];
  readonly setup: Setup;
  /** A moment of a design, which the page shows in place of the running board. */
  held: Moment | undefined;
  readonly #rig: Rig;
  /** A second set of chips, which hears the same bytes and names their registers. */
  readonly #replay: Replay;
  /** For each bus, its busy us since `takeLoad`. */
  readonly #busy: number[];
  #busySince = 0;
  #ms = 0;

  constructor(design: Design) {
    const { board } = design;
    this.setup = { ...design, board: { ...board, uart: UART }, drivers: DRIVERS };
    this.#replay = new Replay(board);
    this.#busy = board.buses.map(() => 0);
    this.#rig = new Rig(this.setup, { onTrace: (record) => this.#note(record) });
  }

  get emulated(): EmulatedBoard {
    return this.#rig.emulated;
  }

  /** Virtual time. It stands still in a hidden tab. */
  get ms(): number {
    return this.#ms;
  }

  async open({ onData }: TransportListener): Promise<Connection> {
    const { uart } = this.emulated.machine;
    uart.onData = onData;
    return {
      write: (bytes) => uart.send(bytes),
      close: async () => void (uart.onData = undefined),
    };
  }

  /** Past any client, whose replies are passed over. */
  send(line: string): void {
    this.#rig.send(line);
  }

  advance(ms: number): void {
    this.#rig.runUntil((this.#ms += ms));
  }

  /** Plays a show as if it were built into the firmware, where the UART's limits do not hold. */
  playBuiltIn(show: Show): void {
    this.#rig.robot.show(show);
  }

  /** The robot comes back with what it has saved, and starts as the firmware does. */
  restart(): void {
    this.#rig.restart("boot");
  }

  fault(fault: BoardFault): void {
    this.emulated.fault(fault);
    // A chip that resets goes to another page, where the same bytes mean other registers.
    this.#replay.emulated.machine.runUntil(this.#rig.ms);
    this.#replay.emulated.fault(fault);
  }

  /** Since the last call: the share of time that the busiest bus was taken, and bytes a second. */
  takeLoad(): { share: number; rate: number } {
    const { machine } = this.emulated;
    const us = Math.max(1, machine.us - this.#busySince);
    const load = { share: Math.max(...this.#busy) / us, rate: (machine.traffic.bytes * 1e6) / us };
    this.#busySince = machine.us;
    this.#busy.fill(0);
    machine.resetTraffic();
    return load;
  }

  #note(record: TraceRecord): void {
    if (this.traffic.push(this.#replay.feed(record)) > TRAFFIC_KEPT) this.traffic.shift();
    // The replay's clock now stands at the transaction's end.
    if ("bus" in record) this.#busy[record.bus] += this.#replay.emulated.machine.us - record.us;
  }
}

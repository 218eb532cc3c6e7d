import { Rig, type RigOptions } from "../shared/rig.js";
import { AFTERMATH, type Script } from "../shared/script.js";
import type { Setup } from "../shared/setup.js";
import type { PipedInput } from "./piped-input.js";
import type { StandInPorts } from "./stand-in/stand-in.js";
import type { TraceFile } from "./trace-file.js";

export interface RunPlan {
  readonly setup: Setup;
  readonly script: Script;
  /** Whether the script is the tour, which gives way to the first command. */
  readonly touring: boolean;
  /** When the run ends, in ms, if the user said so. */
  readonly limit: number | undefined;
  readonly trace: TraceFile | undefined;
  /** The ports of a stand-in for a real robot, which runs until it is ended. */
  readonly standIn?: StandInPorts;
}

/** One `awlights run`, with or without a picture: the rig, its input, its trace and its end. */
export class Session {
  readonly rig: Rig;
  readonly input: PipedInput;
  readonly #plan: RunPlan;
  #end: number;

  constructor(
    plan: RunPlan,
    listeners: Pick<RigOptions, "onLine" | "onCommand">,
    input: PipedInput,
  ) {
    const { setup, script, trace } = plan;
    const state = plan.standIn && "boot";
    this.input = input;
    this.#plan = plan;
    this.#end = plan.standIn ? Infinity : script.length;
    this.rig = new Rig(setup, { script, state, ...listeners, onTrace: trace?.record });
  }

  /** In ms since power-on. */
  get end(): number {
    return this.#plan.limit ?? this.#end;
  }

  get over(): boolean {
    // In whole microseconds, as virtual time counts, or it might never quite get there.
    return this.rig.emulated.machine.us >= Math.round(this.end * 1000);
  }

  /** Lets the run go on until `ms`, unless `--seconds` ends it before. */
  extend(ms: number): void {
    this.#end = Math.max(this.#end, ms);
  }

  runUntil(ms: number): void {
    this.rig.runUntil(Math.min(ms, this.end));
    this.#plan.trace?.flush();
  }

  /** Sends a line and runs until it is answered, as a peer does that wants no reply dropped. */
  exchange(line: string | Uint8Array): void {
    if (this.#plan.touring) this.rig.stopScript();
    this.rig.send(line);
    this.rig.settle();
    this.extend(this.rig.ms + AFTERMATH);
    this.#plan.trace?.flush();
  }

  /**
   * Lets the last reply out. The lights stay as they are, so that a trace ends on the picture. The
   * input stays open, for whoever made it to close.
   */
  close(): void {
    this.rig.stopScript();
    this.rig.settle();
    this.#plan.trace?.close();
  }
}

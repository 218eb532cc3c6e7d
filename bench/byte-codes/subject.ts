/** The side of the benchmark that runs on XS. measure.ts calls it, and reads the engine's meter. */
import { type Firmware, main } from "../../main.js";
import type { Board } from "../../modules/base/board.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { CountingHost, type Traffic } from "../counting-host.js";
import { plainRainbow } from "./plain.js";
import { SCENES, wasteful } from "../scenes.js";

const FRAME = 20;
/** Long enough for any fade into a scene, and for any state to pass that leads to another. */
const SETTLING_FRAMES = 200;
export const LITTER_SLOTS = 2000;

declare function gc(): void;

export class Subject {
  readonly #board: Board;
  readonly #host: CountingHost;
  #firmware: Firmware | undefined;
  #before: ((frame: number) => void) | undefined;
  #frames = 0;
  /** The frame timer's callback, as the host would call it. */
  fire: () => void = () => undefined;

  /** Makes the host alone, so that the robot's memory can be told from it. */
  constructor(board: Board) {
    this.#board = board;
    this.#host = new CountingHost(board.chips.map(({ address }) => address));
  }

  /** `scenes` is "plain", or names with commas between: of SCENES, "effect:NAME" or "state:NAME". */
  start(scenes: string): void {
    const host = this.#host;
    const board = this.#board;
    if (scenes === "plain") return this.startPlain();
    const effects = scenes === "allocating" ? [wasteful] : undefined;
    const { robot } = (this.#firmware = main({ host, drivers: DRIVERS, board, effects }));
    this.fire = host.timers[0].callback as () => void;
    for (const scene of scenes.split(",")) {
      const [kind, name] = scene.split(":");
      if (kind === "effect") robot.play({ zone: "all", effect: name });
      else if (kind === "state") robot.state(name);
      else this.#before = SCENES[scene](robot);
      this.run(SETTLING_FRAMES);
    }
  }

  /** Runs everything for the time of `count` frames. */
  run(count: number): void {
    for (let i = 0; i < count; i++) {
      this.#before?.(this.#frames++);
      this.#host.runUntil(this.#host.Time.ticks + FRAME);
    }
  }

  /**
   * Moves on to the moment of the next frame, with the other timers held back so that the bus stays
   * on its page. Returns false if no frame will come.
   */
  approach(): boolean {
    const host = this.#host;
    this.#before?.(this.#frames++);
    if (host.timers[0].due === Infinity) return false;
    host.reach(host.timers[0]);
    host.bus.startCounting();
    return true;
  }

  /** The steps of the memory measures, which must not come as scripts: "verb number". */
  obey(command: ArrayBuffer): void {
    const [verb, number] = String.fromCharCode(...new Uint8Array(command)).split(" ");
    if (verb === "run") this.run(Number(number));
    if (verb === "collect") gc();
    // Garbage of both kinds: chunks to fill the heap, and slots that show when it is collected.
    if (verb !== "litter") return;
    for (let i = 0; i < LITTER_SLOTS; i++) Object.create(null);
    new ArrayBuffer(Number(number)).slice(0, 0);
  }

  /** What the frame since `approach` has sent. */
  leave(): Traffic {
    return this.#host.bus.stopCounting();
  }

  /** The chips that are not well, which would make a frame look cheaper than it is. */
  get troubles(): string[] {
    const chips = this.#firmware?.robot.status().chips ?? [];
    return chips.filter(({ health }) => health !== "ok").map(({ chip }) => chip);
  }

  private startPlain(): void {
    const { I2C, Timer, Time } = this.#host;
    const { buses, chips } = this.#board;
    const bus = chips.map(({ address }) => new I2C({ ...buses[0], address }));
    this.fire = () => plainRainbow(bus, Time.ticks);
    Timer.set(this.fire, FRAME, FRAME);
  }
}

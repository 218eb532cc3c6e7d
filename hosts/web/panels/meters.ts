import type { Status } from "../../../modules/robot/status.js";
import { byId, setText } from "../dom.js";
import type { Panel, Target } from "./panel.js";

const SAMPLE_EVERY = 250;
const SAMPLES = 60;

/** A figure, a remark, and the graph of its last quarter minute. */
class Meter {
  readonly #id: string;
  readonly #shares: number[] = [];

  constructor(id: string) {
    this.#id = id;
  }

  /** `full` is the top of the graph. */
  show(value: number | undefined, full: number, remark: string): void {
    const shares = this.#shares;
    if (shares.push(Math.min(1, (value ?? 0) / full)) > SAMPLES + 2) shares.shift();
    const start = SAMPLES + 1 - shares.length;
    const points = shares.map((share, i) => `${start + i} ${(1 - share).toFixed(3)}`);
    // The outline closes outside the view box, so that only the curve is seen.
    const outline = `M-1 2V1H${start}L${points.join(" ")}h1V2z`;
    byId(`${this.#id} path`).setAttribute("d", outline);
    setText(byId(`${this.#id} b`), value?.toFixed(0) ?? "–");
    setText(byId(`${this.#id} p`), remark);
  }
}

/** Current, bus load and frame rate. */
export class MetersPanel implements Panel {
  readonly #current = new Meter("current");
  readonly #load = new Meter("load");
  readonly #rate = new Meter("rate");
  #target!: Target;
  #status!: Status;
  #due = 0;

  attach(target: Target): void {
    this.#target = target;
    target.emulator.takeLoad();
  }

  status(status: Status): void {
    this.#status = status;
  }

  frame(now: number): void {
    if (now < this.#due) return;
    this.#due = now + SAMPLE_EVERY;
    const { emulator, real } = this.#target;
    const { budget, current, limited, frameRate, lateFrames, layers } = this.#status;

    if (emulator.held) {
      emulator.takeLoad();
      this.#current.show(emulator.held.current, budget, `of ${budget} mA`);
      for (const meter of [this.#load, this.#rate]) meter.show(undefined, 1, "one moment");
      return;
    }

    const remark = `${limited ? "dimmed to" : real ? "estimate, of" : "of"} ${budget} mA`;
    this.#current.show(real ? current : emulator.emulated.totalCurrent(), budget, remark);

    const { share, rate } = emulator.takeLoad();
    if (real) this.#load.show(undefined, 100, "emulator only");
    else this.#load.show(share * 100, 100, `${(rate / 1000).toFixed(1)} kB/s`);

    const resting = layers.some(({ hardware }) => hardware) ? "on the chips" : "still picture";
    const late = lateFrames > 0 ? `${lateFrames} late` : "none late";
    this.#rate.show(frameRate, emulator.emulated.board.fps, frameRate > 0 ? late : resting);
  }
}

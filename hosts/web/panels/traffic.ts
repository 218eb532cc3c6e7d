import type { ReplayStep } from "../../../modules/emulator/replay.js";
import { byId, element, setText, wantsStillness } from "../dom.js";
import type { Panel, Target } from "./panel.js";

const REDRAW_EVERY = 400;
/** While it runs, a row is one line, and the rest of a long burst would not be seen. */
const GLIMPSE = 120;

function row({ us, target, text }: ReplayStep, longest: number): HTMLElement {
  const kind = text.includes("no answer") ? "failed" : text.includes("read") ? "read" : "write";
  return element(
    "li",
    { "data-kind": kind },
    element("time", {}, (us / 1e6).toFixed(3)),
    element("b", {}, target),
    element("span", {}, text.slice(0, longest)),
  );
}

/** The emulated board's latest transactions, newest first. Paused, it shows every byte. */
export class TrafficPanel implements Panel {
  readonly #list = byId("traffic");
  #target: Target | undefined;
  #paused = false;
  #due = 0;

  constructor() {
    byId("pause").onclick = () => this.#pause(!this.#paused);
  }

  attach(target: Target): void {
    this.#target = target;
    this.#pause(wantsStillness());
  }

  frame(now: number): void {
    if (now < this.#due || !this.#target) return;
    this.#due = now + REDRAW_EVERY;
    if (!this.#paused) this.#draw(GLIMPSE);
    const { emulator, real } = this.#target;
    const latest = emulator.emulated.violations.at(-1);
    const remark = real ? "of the preview, not of the robot" : "no datasheet violations";
    setText(byId("traffic-note"), latest ? `violation: ${latest.message}` : remark);
  }

  #pause(paused: boolean): void {
    this.#paused = paused;
    byId("pause").ariaPressed = String(paused);
    this.#list.classList.toggle("paused", paused);
    this.#draw(paused ? Infinity : GLIMPSE);
  }

  #draw(longest: number): void {
    const steps = this.#target?.emulator.traffic ?? [];
    this.#list.replaceChildren(...steps.map((step) => row(step, longest)).reverse());
  }
}

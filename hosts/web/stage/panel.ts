import type { Status } from "../../../modules/robot/status.js";
import { byId, element, setText } from "../dom.js";
import type { Panel, Target } from "../panels/panel.js";
import { TRIAL } from "../shows/trial.js";
import { fitsShell, type Layout, layOut } from "./layout.js";
import { paintBody, paintLights, shellImage } from "./paint.js";

function penOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  return canvas.getContext("2d") as CanvasRenderingContext2D;
}

/** The robot, lit by the emulated chips' currents. */
export class StagePanel implements Panel {
  readonly #canvas = byId<HTMLCanvasElement>("picture");
  /** All that does not change from frame to frame. */
  readonly #body = element("canvas");
  readonly #shell = shellImage();
  #target!: Target;
  #layout: Layout | undefined;
  #shown: readonly number[] = [];
  #showing = "";

  constructor() {
    const invalidate = (): void => (this.#layout = undefined);
    this.#shell.onload = invalidate;
    new ResizeObserver(invalidate).observe(this.#canvas);
  }

  attach(target: Target): void {
    this.#target = target;
    this.#layout = undefined;
    const { board } = target.emulator.emulated;
    const { name } = board;
    byId("stage").classList.toggle("plates", !fitsShell(board));
    const robots = target.catalog.board;
    setText(byId("board-name"), name);
    const note =
      robots === name
        ? "Preview: the emulator follows your commands."
        : `The robot runs the board "${robots}". Open its file for a true preview.`;
    setText(byId("stage-note"), target.real ? note : "");
  }

  status({ asleep, show, state, layers }: Status): void {
    const plays = layers.filter((it) => it.owner === "play");
    // A state that is tried out stands in for the mood, and for all under its backdrop.
    if (plays.some((it) => it.priority === TRIAL.backdrop)) {
      this.#showing = show ?? "dark";
      return;
    }
    const played = new Set(plays.map((it) => it.effect));
    const showing = asleep ? "asleep" : [state ?? [], ...played, show ?? []].flat().join(" + ");
    this.#showing = showing || "dark";
  }

  frame(): void {
    const { held, emulated } = this.#target.emulator;
    const colors = held?.colors ?? emulated.ledColors();
    const caption = held?.caption ?? this.#showing;
    setText(byId("showing"), caption);
    this.#canvas.ariaLabel = `The robot's lights: ${caption}`;
    if (this.#layout && colors.every((color, led) => color === this.#shown[led])) return;
    this.#shown = colors;
    this.#layout ??= this.#resize();
    const pen = penOf(this.#canvas);
    pen.clearRect(0, 0, this.#canvas.width, this.#canvas.height);
    pen.drawImage(this.#body, 0, 0);
    paintLights(pen, this.#layout.spots, colors);
  }

  #resize(): Layout {
    const { board } = this.#target.emulator.emulated;
    const width = Math.max(1, Math.round(this.#canvas.clientWidth * devicePixelRatio));
    const height = Math.max(1, Math.round(this.#canvas.clientHeight * devicePixelRatio));
    for (const canvas of [this.#canvas, this.#body]) Object.assign(canvas, { width, height });
    const layout = layOut(board, width, height);
    paintBody(penOf(this.#body), board, layout, this.#shell);
    return layout;
  }
}

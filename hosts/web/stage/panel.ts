import type { Status } from "../../../modules/robot/status.js";
import { byId, element, setText } from "../dom.js";
import type { Panel, Target } from "../panels/panel.js";
import { type Layout, layOut } from "./layout.js";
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
  /** Colours to show in place of the running robot's. */
  held: readonly number[] | undefined;
  #target!: Target;
  #layout: Layout | undefined;
  #shown: readonly number[] = [];

  constructor() {
    const invalidate = (): void => (this.#layout = undefined);
    this.#shell.onload = invalidate;
    new ResizeObserver(invalidate).observe(this.#canvas);
  }

  attach(target: Target): void {
    this.#target = target;
    this.#layout = undefined;
    const { name } = target.emulator.emulated.board;
    const robots = target.catalog.board;
    setText(byId("board-name"), name);
    const note =
      robots === name
        ? "Preview: the emulator follows your commands."
        : `The robot runs the board "${robots}". Open its file for a true preview.`;
    setText(byId("stage-note"), target.real ? note : "");
  }

  status({ asleep, show, state, layers }: Status): void {
    const played = new Set(layers.filter((it) => it.owner === "play").map((it) => it.effect));
    const showing = asleep ? "asleep" : [state ?? [], ...played, show ?? []].flat().join(" + ");
    setText(byId("showing"), showing || "dark");
    this.#canvas.ariaLabel = `The robot's lights: ${showing || "dark"}`;
  }

  frame(): void {
    const colors = this.held ?? this.#target.emulator.emulated.ledColors();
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

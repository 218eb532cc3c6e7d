import type { Look } from "./look.js";
import { checkFade } from "./request.js";
import type { Ending, Playing, PlayRequest } from "./types.js";

/** How a handle reaches the layers that show its play. */
export interface PlayEditor {
  set(play: Play, option: string, value: unknown): void;
  setItem(play: Play, option: string, index: number, color: unknown): void;
  dismiss(play: Play, fade: number): void;
  /** Where it was asked to run on the chips, for each of its zones: why they do not, if so. */
  obstacles(play: Play): (string | undefined)[];
}

/** One request to play, as its caller knows it: a handle, and how it has ended. */
export class Play implements Playing {
  /** That of its first zone, or the last that it had. */
  look: Look;
  /** How many layers show it. */
  layers = 0;
  declare ending: Ending | undefined;
  readonly onDone: PlayRequest["onDone"];
  private readonly editor: PlayEditor;

  constructor(look: Look, onDone: PlayRequest["onDone"], editor: PlayEditor) {
    this.look = look;
    this.onDone = onDone;
    this.editor = editor;
  }

  get active(): boolean {
    return this.layers > 0;
  }

  get hardware(): boolean {
    return this.editor.obstacles(this).includes(undefined);
  }

  get reason(): string | undefined {
    return this.editor.obstacles(this).find((reason) => reason !== undefined);
  }

  get period(): number | undefined {
    return this.look.period;
  }

  set(option: string, value: unknown): void {
    this.editor.set(this, option, value);
  }

  setItem(option: string, index: number, color: unknown): void {
    this.editor.setItem(this, option, index, color);
  }

  stop(fade?: number): void {
    this.editor.dismiss(this, checkFade(fade));
  }
}

import type { Values } from "../../../modules/effects/effect.js";
import { History, type Way } from "../history.js";
import type { Profile } from "../link/introduce.js";
import { recall, remember } from "../storage.js";
import { Drafts } from "./drafts.js";
import { setKeys, setValue } from "./edits.js";
import { format } from "./format.js";
import { type Piece, type Review, review } from "./review.js";

const STARTER = {
  version: 1,
  name: "hello",
  length: 4000,
  fade: 300,
  fallback: { eyes: null, chest: null },
  steps: [
    { zone: "all", effect: "wipe", color: "gold" },
    { at: 1000, zone: "eyes", effect: "eye-blink", period: 900 },
    { at: 1000, zone: "chest", effect: "heartbeat" },
    { at: 2500, zone: "all", effect: "rainbow", fade: 400 },
  ],
};

const CHOSEN = "awlights.piece";

/** What is being worked on: a file, a piece in it, and a step of that. Its text is the one truth. */
export class Desk {
  readonly drafts = new Drafts(`${format(STARTER)}\n`, () => this.#refresh());
  review: Review = { kind: "show", many: false, pieces: [], states: [], problems: [] };
  readonly #histories = new Map<string, History>();
  readonly #listeners: (() => void)[] = [];
  #robot: Profile | undefined;
  /** The piece that was chosen last, by name and by place: a rename or an undo changes its name. */
  #name = recall(CHOSEN);
  #index = 0;
  #step: number | undefined;

  /** Called after any change, once there is a robot to check against. */
  listen(listener: () => void): void {
    this.#listeners.push(listener);
  }

  set robot(robot: Profile) {
    this.#robot = robot;
    this.#refresh();
  }

  get piece(): Piece | undefined {
    const { pieces } = this.review;
    return pieces.find(({ name }) => name === this.#name) ?? pieces[this.#index] ?? pieces.at(-1);
  }

  /** The index of the selected step. */
  get step(): number | undefined {
    return this.piece?.sketch?.steps[this.#step ?? -1] ? this.#step : undefined;
  }

  /** Tells one piece from another, also across a rename. */
  get subject(): string {
    return `${this.drafts.key} ${this.#index}`;
  }

  get history(): History {
    const { key } = this.drafts;
    const history = this.#histories.get(key) ?? new History();
    this.#histories.set(key, history);
    return history;
  }

  /** For all that opens, closes, saves or chooses a file. */
  manage(act: (drafts: Drafts) => void): void {
    const before = this.#robot && this.drafts.key;
    act(this.drafts);
    if (before !== undefined && before !== this.drafts.key) {
      [this.#name, this.#index, this.#step] = [undefined, 0, undefined];
    }
    const open = this.drafts.all.map(([key]) => key);
    for (const key of this.#histories.keys()) if (!open.includes(key)) this.#histories.delete(key);
    this.#refresh();
  }

  choose(name: string): void {
    [this.#name, this.#step] = [name, undefined];
    this.#notePiece();
  }

  select(step: number | undefined): void {
    this.#step = step;
    this.#tell();
  }

  edit(change: (text: string) => string): void {
    const { text } = this.drafts.current;
    const changed = change(text);
    if (changed === text) return;
    this.history.record(text);
    this.#write(changed);
  }

  travel(way: Way): void {
    if (this.history.can(way)) this.#write(this.history.travel(way, this.drafts.current.text));
  }

  /** Sets keys of the piece, or of what lies at `path` in it. Undefined removes one. */
  set(changes: Values, ...path: (string | number)[]): void {
    const { piece } = this;
    if (piece?.sketch) this.edit((text) => setKeys(text, [...piece.path, ...path], changes));
  }

  /** The new step is then the selected one. */
  addStep(step: Values): void {
    const { piece } = this;
    if (!piece?.sketch) return;
    this.#step = piece.sketch.steps.length;
    this.edit((text) => setValue(text, [...piece.path, "steps", this.#step as number], step));
  }

  removeStep(index: number): void {
    const { piece } = this;
    this.#step = undefined;
    if (piece) this.edit((text) => setValue(text, [...piece.path, "steps", index], undefined));
  }

  #write(text: string): void {
    this.drafts.change({ text, unsaved: true });
    this.#refresh();
  }

  #refresh(): void {
    if (!this.#robot) return;
    this.review = review(this.drafts.current, this.#robot, this.drafts.file?.name);
    this.#notePiece();
  }

  #notePiece(): void {
    const { piece } = this;
    if (piece) {
      [this.#name, this.#index] = [piece.name, this.review.pieces.indexOf(piece)];
      remember(CHOSEN, piece.name);
    }
    this.#tell();
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}

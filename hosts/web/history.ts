/** Undo and redo. One drag, one stroke of paint or one run of typing is one change. */
import { byId } from "./dom.js";

const DEPTH = 200;

export type Way = "undo" | "redo";

/** Counts what the user begins and ends. */
let gesture = 0;

function isTyping({ target }: Event): boolean {
  return target instanceof Element && target.matches("textarea, [type=text], [type=number]");
}

export function watchGestures(): void {
  const next = (): void => void gesture++;
  addEventListener("pointerdown", next, true);
  addEventListener("keydown", (event) => isTyping(event) || event.repeat || next(), true);
  addEventListener("click", next);
  addEventListener("change", next);
}

/** The earlier and the undone texts of one piece of work. */
export class History {
  readonly #texts: Record<Way, string[]> = { undo: [], redo: [] };
  #gesture = -1;

  /** Call it with the text before a change. */
  record(text: string): void {
    const { undo, redo } = this.#texts;
    if (this.#gesture !== gesture && undo.push(text) > DEPTH) undo.shift();
    this.#gesture = gesture;
    redo.length = 0;
  }

  can(way: Way): boolean {
    return this.#texts[way].length > 0;
  }

  /** From the present text to the one before or after it. */
  travel(way: Way, text: string): string {
    this.#gesture = -1;
    if (this.can(way)) this.#texts[way === "undo" ? "redo" : "undo"].push(text);
    return this.#texts[way].pop() ?? text;
  }
}

/** Works the two buttons of a tab, and Ctrl+Z while that shows. Gives what brings them up to date. */
export function offerUndo(tab: string, travel: (way: Way) => void): (history: History) => void {
  const ways: Way[] = ["undo", "redo"];
  for (const way of ways) byId(`${way}-${tab}`).onclick = () => travel(way);
  addEventListener("keydown", (event) => {
    // A box of text has an undo of its own.
    if (byId(`${tab}-panel`).hidden || isTyping(event) || !(event.ctrlKey || event.metaKey)) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    travel(key === "y" || event.shiftKey ? "redo" : "undo");
  });
  // Not `disabled`, which would take the focus from the button that was just pressed.
  return (history) => {
    for (const way of ways) byId(`${way}-${tab}`).ariaDisabled = String(!history.can(way));
  };
}

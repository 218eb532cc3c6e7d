/** The line for typing commands. Node's readline edits it; we only draw it. */
import { createInterface, type Interface } from "node:readline";
import { Writable } from "node:stream";
import { findName } from "../../../modules/base/names.js";
import { cut, paint, Style } from "./screen.js";

const HINT = "a state, status or a JSON command · Ctrl-C quits";
const BUTTON_HINT = "a state, press BUTTON, status or a JSON command · Ctrl-C quits";

export interface PromptOptions {
  readonly states: readonly string[];
  /** Further lines to complete to, which `onCommand` gets as they are. */
  readonly buttonPhrases: readonly string[];
  readonly onKey: () => void;
  readonly onCommand: (line: string) => void;
  readonly onQuit: () => void;
}

/** A word alone is short for a state, or for a command without fields. */
export function expand(text: string, states: readonly string[]): string {
  if (findName(text, states)) return JSON.stringify({ cmd: "state", name: text });
  return /^[\w-]+$/.test(text) ? JSON.stringify({ cmd: text }) : text;
}

function reverse(text: string): string {
  return [...text].reverse().join("");
}

export class Prompt {
  readonly #editor: Interface;
  readonly #hint: string;

  constructor({ states, buttonPhrases, onKey, onCommand, onQuit }: PromptOptions) {
    const words = [...states, ...buttonPhrases];
    this.#hint = buttonPhrases.length > 0 ? BUTTON_HINT : HINT;
    this.#editor = createInterface({
      input: process.stdin,
      output: new Writable({ write: (_chunk, _encoding, done) => done() }),
      terminal: true,
      completer: (text: string) => [words.filter((name) => name.startsWith(text)), text],
    });
    this.#editor.on("line", (line) => line.trim() && onCommand(expand(line.trim(), states)));
    this.#editor.on("close", onQuit);
    // Suspending would hand the shell our screen.
    this.#editor.on("SIGTSTP", () => undefined);
    process.stdin.on("keypress", onKey);
  }

  draw(columns: number): string {
    const { line, cursor } = this.#editor;
    const room = Math.max(2, columns - 4);
    const [under = " ", ...after] = line.slice(cursor);
    const before = reverse(cut(reverse(line.slice(0, cursor)), room));
    const rest = line === "" ? paint(Style.quiet, cut(this.#hint, room)) : after.join("");
    return ` ${paint(Style.accent, "›")} ${before}${paint(Style.cursor, under)}${rest}`;
  }

  close(): void {
    this.#editor.close();
  }
}

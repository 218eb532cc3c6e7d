/** The terminal as a full screen of rows, given back as it was found. */
import type { WriteStream } from "node:tty";

/** The alternate screen, no cursor, no wrapping; and back. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

export const Style = {
  title: "1",
  sent: "39",
  quiet: "38;2;130;138;155",
  faint: "38;2;84;90;104",
  accent: "1;38;2;110;200;255",
  good: "38;2;120;210;140",
  notice: "38;2;240;190;90",
  bad: "38;2;255;110;100",
  cursor: "7",
};

export function paint(style: string, text: string): string {
  return `\x1b[${style}m${text}\x1b[0m`;
}

/** Near enough: from U+2E80 on, most characters are East Asian or emoji, and take two cells. */
export function cells(character: string): number {
  return character >= "\u2e80" ? 2 : 1;
}

/** As much of the start of a text as fits. A file's control characters never reach the terminal. */
export function cut(text: string, width: number): string {
  let kept = "";
  for (const character of text) {
    if ((width -= cells(character)) < 0) break;
    kept += /\p{Cc}/u.test(character) ? " " : character;
  }
  return kept;
}

/** Breaks a text into rows, between words where it can. */
export function wrap(text: string, width: number): string[] {
  const rows: string[] = [];
  while (text !== "") {
    let row = cut(text, Math.max(2, width));
    const space = row.lastIndexOf(" ");
    if (row.length < text.length && space > 1) row = row.slice(0, space + 1);
    rows.push(row);
    text = text.slice(row.length);
  }
  return rows;
}

export class Screen {
  readonly #output: WriteStream;
  #shown: readonly string[] = [];
  readonly #forget = (): void => {
    this.#shown = [];
  };
  readonly #leave = (): void => {
    this.#output.write(LEAVE);
  };

  constructor(output: WriteStream) {
    this.#output = output;
    output.on("resize", this.#forget);
    process.once("exit", this.#leave);
    output.write(ENTER);
  }

  /** A pseudo-terminal that nobody has sized says 0. */
  get columns(): number {
    return this.#output.columns || 80;
  }

  get rows(): number {
    return this.#output.rows || 24;
  }

  /** Sends only the rows that changed. */
  show(rows: readonly string[]): void {
    const changes = rows.map((row, i) =>
      row === this.#shown[i] ? "" : `\x1b[${i + 1}H${row}\x1b[K`,
    );
    this.#shown = rows;
    const text = changes.join("");
    // Terminals that know synchronised output show the frame all at once.
    if (text !== "") this.#output.write(`\x1b[?2026h${text}\x1b[?2026l`);
  }

  close(): void {
    this.#output.off("resize", this.#forget);
    process.off("exit", this.#leave);
    this.#leave();
  }
}

/** What went over the UART lately, worded for people. */
import { paint, Style, wrap } from "./screen.js";

const ENTRIES_KEPT = 200;
const EVENT_STYLES: Record<string, string> = {
  fault: Style.bad,
  error: Style.bad,
  recovered: Style.good,
};

function isTable(value: unknown): value is object[] {
  return Array.isArray(value) && typeof value[0] === "object";
}

/** `key=value` pairs after `head`; a list of objects gets a paragraph for each. */
function describe(head: string, fields: object): string[] {
  const entries = Object.entries(fields);
  const pairs = entries
    .filter(([, value]) => !isTable(value))
    .map(([key, value]) => `${key}=${typeof value === "string" ? value : JSON.stringify(value)}`);
  const rows = entries.flatMap(([, value]) =>
    isTable(value) ? value.flatMap((item) => describe("·", item ?? {})) : [],
  );
  return [[head, ...pairs].join(" "), ...rows];
}

function describeCommand(line: string): string[] {
  try {
    const { cmd, ...fields } = JSON.parse(line);
    if (typeof cmd === "string") return describe(`› ${cmd}`, fields);
  } catch {
    // The firmware says what is wrong with it.
  }
  return [`› ${line}`];
}

export class Log {
  readonly #entries: { ms: number; paragraphs: string[]; style: string }[] = [];

  sent(ms: number, line: string): void {
    this.#add(ms, describeCommand(line), Style.sent);
  }

  refused(ms: number, error: string): void {
    this.#add(ms, [error], Style.bad);
  }

  received(ms: number, line: string): void {
    const { ok, event, ...fields } = JSON.parse(line);
    if (event) this.#add(ms, describe(event, fields), EVENT_STYLES[event] ?? Style.notice);
    else if (ok) this.#add(ms, describe("ok", fields), Style.quiet);
    else this.refused(ms, fields.error);
  }

  /** Exactly `rows` rows, which end with the newest entry. */
  draw(columns: number, rows: number): string[] {
    let shown: string[] = [];
    for (let i = this.#entries.length - 1; i >= 0 && shown.length < rows; i--) {
      const { ms, paragraphs, style } = this.#entries[i];
      const time = `${(ms / 1000).toFixed(1).padStart(5)} `;
      const lines = paragraphs
        .flatMap((text) => wrap(text, columns - time.length))
        .map(
          (row, n) => paint(Style.faint, n ? " ".repeat(time.length) : time) + paint(style, row),
        );
      // Of an entry that is too long for the window, the beginning says most.
      shown = lines.slice(0, rows).concat(shown);
    }
    const first = Math.max(0, shown.length - rows);
    return Array.from({ length: rows }, (_, i) => shown[first + i] ?? "");
  }

  #add(ms: number, paragraphs: string[], style: string): void {
    if (this.#entries.push({ ms, paragraphs, style }) > ENTRIES_KEPT) this.#entries.shift();
  }
}

/** Lays out the terminal view: a heading, the picture, the log beside or under it, the prompt. */
import type { Board } from "../../../modules/base/board.js";
import { ledSpots, type Spot } from "../../shared/geometry.js";
import type { Rig } from "../../shared/rig.js";
import { Picture } from "./picture.js";
import { paint, Style, wrap } from "./screen.js";

/** From this many columns, the log stands beside the picture. */
const WIDE = 72;
const LOG_KEPT = 200;
const GAUGE_CELLS = 10;

function styleOf(line: string): string {
  if (/"ok":false|"event":"(fault|error)"/.test(line)) return Style.bad;
  if (line.includes('"event":"recovered"')) return Style.good;
  return line.startsWith('{"event"') ? Style.notice : Style.quiet;
}

export class Dashboard {
  readonly #board: Board;
  readonly #spots: Spot[];
  readonly #log: { ms: number; text: string; style: string }[] = [];
  #picture: { size: string; picture: Picture } | undefined;

  constructor(board: Board) {
    this.#board = board;
    this.#spots = ledSpots(board);
  }

  /** A line from the firmware. */
  received(ms: number, line: string): void {
    this.#add(ms, line, styleOf(line));
  }

  sent(ms: number, line: string): void {
    this.#add(ms, line, Style.sent);
  }

  /** Exactly `rows` rows. In a small window the log goes first, then the picture. */
  draw(rig: Rig, columns: number, rows: number, prompt: string): string[] {
    const height = Math.max(0, rows - 2);
    let body: string[];
    if (columns >= WIDE) {
      const width = Math.min(Math.round(columns * 0.58), Math.round(height * 2.4));
      const log = this.#drawLog(columns - width - 2, height);
      body = this.#drawPicture(rig, width, height).map((row, i) => `${row} ${log[i]}`);
    } else {
      const logRows = height >= 14 ? Math.floor(height / 5) : 0;
      const picture = this.#drawPicture(rig, columns, height - logRows);
      body = [...picture, ...this.#drawLog(columns, logRows)];
    }
    return [this.#drawHeading(rig, columns), ...body, prompt].slice(-rows);
  }

  #add(ms: number, text: string, style: string): void {
    if (this.#log.push({ ms, text, style }) > LOG_KEPT) this.#log.shift();
  }

  #drawHeading({ emulated, showing, ms }: Rig, columns: number): string {
    const { name, budget } = this.#board;
    const current = emulated.totalCurrent();
    const broken = emulated.violations.length;
    const state = paint(Style.accent, wrap(showing, 20)[0].padEnd(12));
    const amount = `${current.toFixed(0).padStart(String(budget).length)} mA`;
    const alarm = broken > 0 ? paint(Style.bad, `  ${broken} violations`) : "";
    if (columns < WIDE) return ` ${state} ${amount}${alarm}`;

    const filled = Math.min(GAUGE_CELLS, Math.round((current / budget) * GAUGE_CELLS));
    const gauge =
      paint(Style.accent, "━".repeat(filled)) +
      paint(Style.faint, "━".repeat(GAUGE_CELLS - filled));
    const title = `${paint(Style.title, "awlights")} ${paint(Style.quiet, wrap(name, 16)[0])}`;
    const rest = paint(Style.quiet, `of ${budget}   ${(ms / 1000).toFixed(1)} s`);
    return ` ${title}   ${state} ${gauge} ${amount} ${rest}${alarm}`;
  }

  #drawPicture({ emulated }: Rig, columns: number, rows: number): string[] {
    const size = `${columns}x${rows}`;
    if (this.#picture?.size !== size) {
      this.#picture = { size, picture: new Picture(this.#spots, columns, rows) };
    }
    return this.#picture.picture.draw(emulated.ledColors());
  }

  #drawLog(columns: number, rows: number): string[] {
    const shown: string[] = [];
    for (let i = this.#log.length - 1; i >= 0 && shown.length < rows; i--) {
      const { ms, text, style } = this.#log[i];
      const time = `${(ms / 1000).toFixed(1).padStart(5)} `;
      const lines = wrap(text, columns - time.length).map(
        (row, n) => paint(Style.faint, n ? " ".repeat(time.length) : time) + paint(style, row),
      );
      shown.unshift(...lines);
    }
    const first = Math.max(0, shown.length - rows);
    return Array.from({ length: rows }, (_, i) => shown[first + i] ?? "");
  }
}

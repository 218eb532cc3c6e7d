/** Lays out the terminal view: a heading, the picture, the log beside or under it, the prompt. */
import type { Board } from "../../../modules/base/board.js";
import type { Rig } from "../../shared/rig.js";
import { Log } from "./log.js";
import { Picture } from "./picture.js";
import { cut, paint, Style } from "./screen.js";

/** From this many columns, the log stands beside the picture. */
const WIDE = 72;
const GAUGE_CELLS = 10;

export class Dashboard {
  readonly log = new Log();
  readonly #board: Board;
  #picture: { size: string; picture: Picture } | undefined;

  constructor(board: Board) {
    this.#board = board;
  }

  /** Exactly `rows` rows. In a small window the log goes first, then the picture. */
  draw(rig: Rig, columns: number, rows: number, prompt: string): string[] {
    const height = Math.max(0, rows - 2);
    let body: string[];
    if (columns >= WIDE) {
      const width = Math.min(Math.round(columns * 0.55), Math.round(height * 2.2));
      const log = this.log.draw(columns - width - 2, height);
      body = this.#drawPicture(rig, width, height).map((row, i) => `${row} ${log[i]}`);
    } else {
      const logRows = height >= 14 ? Math.floor(height / 5) : 0;
      const picture = this.#drawPicture(rig, columns, height - logRows);
      body = [...picture, ...this.log.draw(columns - 1, logRows)];
    }
    return [this.#drawHeading(rig, columns), ...body, prompt].slice(-rows);
  }

  #drawHeading({ emulated, showing, ms }: Rig, columns: number): string {
    const { name, budget } = this.#board;
    const current = emulated.totalCurrent();
    const broken = emulated.violations.length;
    const state = paint(Style.accent, cut(showing, 20).padEnd(12));
    const amount = `${current.toFixed(0).padStart(String(budget).length)} mA`;
    const alarm = broken > 0 ? paint(Style.bad, `  ${broken} violations`) : "";
    if (columns < WIDE) return ` ${state} ${amount}${alarm}`;

    const filled = Math.min(GAUGE_CELLS, Math.round((current / budget) * GAUGE_CELLS));
    const gauge =
      paint(Style.accent, "━".repeat(filled)) +
      paint(Style.faint, "━".repeat(GAUGE_CELLS - filled));
    const title = `${paint(Style.title, "awlights")} ${paint(Style.quiet, cut(name, 16))}`;
    const rest = paint(Style.quiet, `of ${budget}   ${(ms / 1000).toFixed(1)} s`);
    return ` ${title}   ${state} ${gauge} ${amount} ${rest}${alarm}`;
  }

  #drawPicture({ emulated }: Rig, columns: number, rows: number): string[] {
    const size = `${columns}x${rows}`;
    if (this.#picture?.size !== size) {
      this.#picture = { size, picture: new Picture(this.#board, columns, rows) };
    }
    return this.#picture.picture.draw(emulated.ledColors());
  }
}

import type { Board } from "../../base/board.js";
import type { Host } from "../../base/io.js";
import { EnablePin, wait } from "../../bus/power.js";
import { isExpander } from "./supervised-chip.js";

/** In us. The longest that any of the chips needs: low to reset, and high before it listens. */
const LOW = 2000;
const SETTLE = 3000;

/** The distinct GPIOs that the board's chips have on one kind of pin. */
export function pinsOf({ chips }: Board, use: "enable" | "interrupt"): number[] {
  return chips
    .flatMap((chip) => chip[use] ?? [])
    .filter((pin, index, pins) => pins.indexOf(pin) === index);
}

/** Resets all chips at once where that is safe, and leaves them enabled. Adds the pins to `into`. */
export function powerUp(host: Host, board: Board, into: { close(): void }[]): void {
  const pins = pinsOf(board, "enable").map((pin) => {
    // A reset drives an expander's pins, which may hold LEDs without resistors or power rails.
    const level = board.chips.some((chip) => chip.enable === pin && isExpander(chip)) ? 1 : 0;
    const opened = new EnablePin({ io: host.Digital, pin }, level);
    into.push(opened);
    return opened;
  });
  if (pins.length === 0) return;
  wait(host.Timer, LOW);
  for (const pin of pins) pin.write(1);
  wait(host.Timer, SETTLE);
}

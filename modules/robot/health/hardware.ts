import type { Board } from "../../base/board.js";
import type { Host } from "../../base/io.js";
import { pinsOf, powerUp } from "./enable.js";
import { BUTTON_POLL, SharedInterrupt } from "./interrupts.js";
import type { Supervisor } from "./supervisor.js";

export interface Closable {
  close(): void;
}

/** Reads the buttons of chips that have no INTN. */
function pollButtons({ Timer }: Host, board: Board, supervisor: Supervisor): Closable | undefined {
  const polled = supervisor.chips.filter(
    ({ spec, index }) =>
      spec.interrupt === undefined && board.buttons.some(({ chip }) => chip === index),
  );
  if (polled.length === 0) return undefined;
  const poll = (): void => {
    for (let i = 0; i < polled.length; i++) supervisor.serve(polled[i]);
  };
  const timer = Timer.set(poll, BUTTON_POLL, BUTTON_POLL);
  return { close: () => Timer.clear(timer) };
}

/** Opens the board's pins and brings its chips up. All that must be closed goes into `opened`. */
export function startHardware(
  host: Host,
  board: Board,
  supervisor: Supervisor,
  opened: Closable[],
): void {
  for (const pin of pinsOf(board, "interrupt")) {
    const hasButtons = board.buttons.some(({ chip }) => board.chips[chip]?.interrupt === pin);
    opened.push(new SharedInterrupt(host, pin, supervisor, hasButtons));
  }
  powerUp(host, board, opened);
  const poller = pollButtons(host, board, supervisor);
  if (poller) opened.push(poller);
  supervisor.start();
}

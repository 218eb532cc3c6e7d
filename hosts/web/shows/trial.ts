/** The commands that try a design on a robot, and leave nothing of it there. */
import type { Command } from "../../../client/browser.js";
import { fit } from "../../../client/fit.js";
import type { Board } from "../../../modules/base/board.js";
import { type Show, SHOW_LIMITS, USUAL_PRIORITY } from "../../../modules/robot/shows/show.js";
import type { Catalog } from "../../../modules/robot/status.js";
import type { DefinitionKind } from "../../../modules/robot/store/definition.js";

/** Priorities. A state lies over a black backdrop, which hides the mood; all lie under warnings. */
export const TRIAL = { backdrop: 437, state: 500, moment: 600 };

/** In ms. The page renews a backdrop or a held picture, so that neither outlasts it on a robot. */
const LEASE = 3000;
export const RENEW_EVERY = 1000;

export const BACKDROP: Command = {
  cmd: "play",
  zone: "all",
  effect: "solid",
  color: "black",
  priority: TRIAL.backdrop,
  duration: LEASE,
};

/** A show that behaves as the piece will. With `again`, the player repeats it, so no state follows. */
export function trialOf(kind: DefinitionKind, name: string, piece: Show, again: boolean): Show {
  const show = again ? { ...piece, next: undefined } : piece;
  if (kind === "show") return show;
  const stays = piece.next === undefined && !piece.loop;
  const priority = kind === "state" ? TRIAL.state : (show.priority ?? USUAL_PRIORITY.warning);
  return {
    ...show,
    name: name.slice(0, SHOW_LIMITS.name),
    priority,
    length: stays ? undefined : show.length,
  };
}

/** A still picture for each zone that the robot has as the board does, and that fits a line. */
export function momentCommands(board: Board, catalog: Catalog, leds: readonly number[]): Command[] {
  return board.zones.flatMap((zone) => {
    const { name, width, height } = zone;
    const twin = catalog.zones.find((it) => it.name === name);
    const colors = Array<number>(width * height).fill(0);
    zone.leds.forEach((led, position) => (colors[zone.pixels[position]] ||= leds[led] ?? 0));
    const layer = { priority: TRIAL.moment, duration: LEASE };
    const command = { cmd: "play", zone: name, effect: "pixels", colors, ...layer };
    return twin?.width === width && twin.height === height && !fit(command).excess ? command : [];
  });
}

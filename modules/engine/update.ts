/** Finds the plays that an update request means, and changes all of them or none. */
import type { Values } from "../effects/effect.js";
import type { Layer } from "./layer.js";
import type { Play } from "./play.js";

function takes({ effect }: Play, option: string): boolean {
  return option === "opacity" || Object.hasOwn(effect.options, option);
}

/** `layers` are the candidates, bottom first. Returns whether any of them plays. */
export function updatePlays(layers: readonly Layer[], options: Values): boolean {
  const names = Object.keys(options);
  if (names.length === 0) throw new RangeError("an update needs at least one option to change");
  const top: Play[] = [];
  let last: Play | undefined;
  for (const { picture, zone } of layers) {
    if (!picture) continue;
    const play = (last = picture.play);
    if (names.every((name) => takes(play, name))) top[zone] = play;
  }
  const plays = top.filter((play, zone) => top.indexOf(play) === zone);
  // When no layer has these options, the top one's check says which it lacks.
  for (const play of plays.length === 0 && last ? [last] : plays) {
    for (const name of names) play.check(name, options[name]);
  }
  for (const play of plays) {
    for (const name of names) play.set(name, options[name]);
  }
  return last !== undefined;
}

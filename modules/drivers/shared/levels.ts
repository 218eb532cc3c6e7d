import { checkInteger, refuse } from "../../base/check.js";

/** Checks a list of at most `room` levels from 0 to `top`, and returns its length. */
export function checkLevels(levels: ArrayLike<number>, room: number, top: number): number {
  if (typeof levels?.length !== "number") refuse("levels", "a list of numbers", levels);
  const count = checkInteger("the number of levels", levels.length, 0, room);
  for (let i = 0; i < count; i++) checkInteger("level", levels[i], 0, top);
  return count;
}

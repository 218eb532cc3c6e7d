/** What it means that a later version keeps what was released: it may add, and nothing else. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/command.js";

export const RELEASED = join(ROOT, "tests/fixtures/released");

export const readReleased = (name) => readFileSync(join(RELEASED, name), "utf8");

const isObject = (value) => typeof value === "object" && value !== null;
const show = (value) => JSON.stringify(value)?.slice(0, 400);

/** Each released item is there, in its order. Others may stand between them. */
function lossesInList(released, now, path) {
  let from = 0;
  return released.flatMap((item, i) => {
    const found = now.findIndex((other, at) => at >= from && losses(item, other).length === 0);
    if (found < 0) return losses(item, now[from], `${path}[${i}]`);
    from = found + 1;
    return [];
  });
}

/** A line for each part of `released` that `now` lacks or has changed. */
export function losses(released, now, path = "") {
  if (!isObject(released) || !isObject(now) || Array.isArray(released) !== Array.isArray(now)) {
    return released === now ? [] : [`${path}: was ${show(released)}, is ${show(now)}`];
  }
  if (Array.isArray(released)) return lossesInList(released, now, path);
  return Object.keys(released).flatMap((key) => losses(released[key], now[key], `${path}.${key}`));
}

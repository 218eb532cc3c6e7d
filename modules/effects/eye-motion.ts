/** When an eye blinks and glances. It follows from the time and a seed, so two eyes move as one. */
import { chance } from "./chance.js";
import { stepAt } from "./time.js";

interface Habits {
  readonly period: number;
  readonly blink: number;
  readonly glance: number;
  readonly seed: number;
}

/** Glances in a period, and the ms that one takes. */
const GLANCES = 3;
const GLANCE_TIME = 120;

/** The lids shut in this share of a blink, and open more slowly. */
const SHUTTING = 0.35;
const OPENING = 0.5;

/** Random bytes, which cost a fifth of a call of `chance`. Each seed begins `STRIDE` further on. */
const LAST = 1023;
const STRIDE = 389;
const LUCK = Uint8Array.from({ length: LAST + 1 }, (_, i) => 256 * chance(i, 0));

/** Added to the seed, so that each of these has numbers of its own. */
const BLINK_TIMES = 0;
const GLANCE_TIMES = 1;
const TARGETS = 2;

/**
 * Time is cut into turns, each with one move. This is when that of `turn` begins: never in the first
 * third, so that two do not run together.
 */
function startOf(turn: number, gap: number, length: number, seed: number): number {
  return turn * gap + ((gap - length) * (128 + LUCK[(turn + STRIDE * seed) & LAST])) / 384;
}

/** How far the move of `turn` has come: below 0 before it, and from 1 on after it. */
function progressOf(time: number, turn: number, gap: number, length: number, seed: number): number {
  if (length > gap) length = gap;
  return (time - startOf(turn, gap, length, seed)) / length;
}

function nextOf(time: number, gap: number, length: number, seed: number): number {
  if (length > gap) length = gap;
  const turn = stepAt(time, gap);
  const start = startOf(turn, gap, length, seed);
  if (time < start) return start;
  return (time - start) / length < 1 ? time : startOf(turn + 1, gap, length, seed);
}

function ease(at: number): number {
  return at <= 0 ? 0 : at >= 1 ? 1 : at * at * (3 - 2 * at);
}

/** 1, but during a blink. */
export function openAt(time: number, habits: Habits): number {
  if (!habits.blink) return 1;
  const gap = habits.period;
  const at = progressOf(time, stepAt(time, gap), gap, habits.blink, habits.seed + BLINK_TIMES);
  return at < SHUTTING ? 1 - ease(at / SHUTTING) : ease(1 - (1 - at) / OPENING);
}

/** How many glances lie behind, with the share of one that is under way. */
export function glancesAt(time: number, habits: Habits): number {
  if (!habits.glance) return 0;
  const gap = habits.period / GLANCES;
  const turn = stepAt(time, gap);
  return turn + ease(progressOf(time, turn, gap, GLANCE_TIME, habits.seed + GLANCE_TIMES));
}

/** The eye begins on its gaze, and comes back to it with the last glance of each period. */
function targetOf(glances: number, seed: number): number {
  if (glances % GLANCES === 0) return 0;
  // From -1 to 1, but never so near to 0 that the glance would not be seen.
  const luck = LUCK[(glances + STRIDE * seed) & LAST];
  return (luck < 128 ? luck - 192 : luck - 63) / 192;
}

/** How far the eye has strayed after so many glances, along one `axis`: 0 or 1. */
export function strayAt(glances: number, habits: Habits, axis: number): number {
  const seed = habits.seed + TARGETS + axis;
  const part = glances % 1;
  const from = targetOf(glances - part, seed);
  return habits.glance * (part ? from + (targetOf(glances - part + 1, seed) - from) * part : from);
}

export function nextMove(time: number, habits: Habits): number {
  const gap = habits.period;
  const seed = habits.seed;
  const blink = habits.blink ? nextOf(time, gap, habits.blink, seed + BLINK_TIMES) : Infinity;
  if (blink === time || !habits.glance) return blink;
  const glance = nextOf(time, gap / GLANCES, GLANCE_TIME, seed + GLANCE_TIMES);
  return glance < blink ? glance : blink;
}

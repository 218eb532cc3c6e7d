/** What a robot and its peer really do. Intervals are no multiples of a frame's: all phases come. */
import { showOf } from "./commands.js";
import type { LiveScene } from "./live.js";

function every(ms: number, count: number, line: (i: number) => object): [number, object][] {
  return Array.from({ length: count }, (_, i) => [ms, line(i)]);
}

const THINKING = { cmd: "state", name: "thinking" };
const SPEAKING = { cmd: "state", name: "speaking" };
const WAVE = { cmd: "play", zone: "all", effect: "wave" };
const SPARKLE = { ...WAVE, effect: "sparkle", background: "transparent", priority: 50 };

function nextState(i: number): object {
  return { cmd: "state", name: ["listening", "thinking", "speaking", "charging"][i % 4] };
}

const PIXELS = {
  ...{ cmd: "play", zone: "chest", effect: "pixels", priority: 50, duration: 100 },
  colors: Array.from({ length: 12 }, (_, i) => `#${(0x204080 + 0x0a0501 * i).toString(16)}`),
};

/** Some 200, 900 and 2,000 bytes in turn. */
function longLine(i: number): object {
  return i % 3 === 0 ? PIXELS : { cmd: "show", show: showOf(i % 3 === 1 ? 10 : 24) };
}

const RECOLORING = every(203, 20, (i) => ({
  cmd: "update",
  zone: "all",
  color: i % 2 ? "teal" : "gold",
}));

export const LIVE: Readonly<Record<string, LiveScene>> = {
  thinking: { about: "`thinking`, left alone", setUp: [THINKING], ms: 4000 },
  updates: {
    about: "50 `update`s a second to a level meter over `thinking`",
    setUp: [THINKING, { cmd: "play", zone: "base", effect: "level", priority: 50 }],
    lines: every(19.9, 201, (i) => ({ cmd: "update", zone: "base", level: ((i * 7) % 50) / 50 })),
    ms: 20,
  },
  meter: {
    about: "The same meter, fed by the robot's own code",
    setUp: [THINKING],
    app: "feedMeter",
    ms: 4000,
  },
  conversation: {
    about: "A change of state every second",
    setUp: [SPEAKING],
    lines: every(1003, 8, nextState),
    ms: 1000,
  },
  notification: {
    about: "The eyes blink for a moment over `thinking`, every second",
    setUp: [THINKING],
    lines: every(1003, 4, () => ({
      ...{ cmd: "play", zone: "eyes", effect: "blink", color: "gold", period: 300 },
      ...{ priority: 50, duration: 600, fade: 150 },
    })),
    ms: 1000,
  },
  "long-lines": {
    about: "Lines of 200 to 2,000 bytes to `thinking`, each after the last one's reply",
    setUp: [THINKING],
    lines: every(23, 48, longLine),
    waits: true,
    ms: 100,
  },
  "long-lines-in-fades": {
    about: "The same, each right after a change of state",
    setUp: [SPEAKING],
    lines: every(0, 24, longLine).flatMap((line, i) => [[103 + i, nextState(i)], line]),
    waits: true,
    ms: 100,
  },
  "too-large": {
    about: "`wave` on two AW20144 with 288 single LEDs, and five commands a second",
    board: "too-large",
    setUp: [WAVE],
    lines: RECOLORING,
    ms: 200,
  },
  "too-large-layered": {
    about: "The same, with `sparkle` over it",
    board: "too-large",
    setUp: [WAVE, SPARKLE],
    lines: RECOLORING,
    ms: 200,
  },
};

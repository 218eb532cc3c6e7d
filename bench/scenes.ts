/** What the benchmarks play, on XS and on a board. */
import { freeze } from "../modules/base/freeze.js";
import { defineEffect } from "../modules/effects/index.js";
import type { Robot } from "../modules/robot/robot.js";

/** Starts a scene. It may return what the robot's own code does before each frame. */
export type Scene = (robot: Robot) => ((frame: number) => void) | undefined;

/** Allocates slots and chunks in every frame, to show that the measures can fail. */
export const wasteful = defineEffect({
  name: "wasteful",
  description: "One colour, by way of a new array.",
  options: {},
  color: (time) => [time & 1023, 0, 0].map((level) => level << 20)[0],
});

type Request = { effect: string } & Record<string, unknown>;

const LONG_FADE = 60_000;

function everywhere(...given: Request[]): Scene {
  const requests = freeze(given);
  return (robot) => {
    for (const request of requests) robot.play({ zone: "all", ...request });
    return undefined;
  };
}

/** Each zone has a period of its own, so that none can copy another's work. */
function apart(...given: Request[]): Scene {
  const requests = freeze(given);
  return (robot) => {
    robot.list().zones.forEach(({ name: zone }, i) => {
      for (const request of requests) {
        robot.play({ zone, period: 2000 + 100 * i, ...request });
      }
    });
    return undefined;
  };
}

const onePixel: Scene = (robot) => {
  robot.play({ zone: "all", effect: "solid", color: "#204080" });
  const colors = new Array(12).fill("#204080");
  const playing = robot.play({ zone: "chest", effect: "pixels", colors });
  return (frame) => playing.setItem("colors", 5, frame & 1 ? 0xff8000 : 0x0080ff);
};

const liveOption: Scene = (robot) => {
  const playing = robot.play({ zone: "all", effect: "progress" });
  return (frame) => playing.set("progress", (frame % 50) / 50);
};

const RAINBOW = freeze({ effect: "rainbow" });
const FADE_IN = freeze({ effect: "rainbow", reverse: true, fade: LONG_FADE });

export const SCENES: Readonly<Record<string, Scene>> = Object.freeze({
  rainbow: everywhere({ ...RAINBOW, period: 2000 }),
  breathe: everywhere({ effect: "breathe", color: "#0040ff", period: 2000 }),
  crossfade: everywhere({ ...RAINBOW, period: 2000 }, { ...FADE_IN, period: 3000 }),
  "one-pixel": onePixel,
  "rainbow-apart": apart(RAINBOW),
  "crossfade-apart": apart(RAINBOW, FADE_IN),
  limited: everywhere({ effect: "pulse", color: "white", background: "#d0d0d0", period: 1000 }),
  "live-option": liveOption,
  allocating: everywhere({ effect: "wasteful" }),
});

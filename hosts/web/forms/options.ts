/** The controls for an effect's options. */
import type { Board, Zone } from "../../../modules/base/board.js";
import { sameName } from "../../../modules/base/names.js";
import type { Effect, Values } from "../../../modules/effects/effect.js";
import { optionField, soundValue } from "./fields.js";
import type { Control } from "./form.js";
import { framesPainter, type Showing } from "./frames-painter.js";
import { GAZE_PAD } from "./gaze.js";
import { canRepeat } from "./layering.js";
import { withinPalette } from "./pictures.js";
import { pixelsPainter } from "./pixels-painter.js";

/** What is painted on. For a group, its first zone. */
export function canvasZone({ zones, groups }: Board, name: unknown): Zone {
  const isIt = (it: { name: string }): boolean => sameName(it.name, String(name));
  return zones.find(isIt) ?? zones[groups.find(isIt)?.zones[0] ?? 0];
}

export function optionControls(
  { name, options }: Effect,
  zone: Zone,
  onFrame?: (showing: Showing) => void,
): Control[] {
  const { frames, palette, colors, background, gazeX, gazeY } = options;
  const painters = new Map<string, Control>();
  if (frames?.kind === "frames" && palette?.kind === "colors") {
    painters.set("frames", framesPainter({ zone, frames, palette, onFrame }));
  }
  if (name === "pixels" && colors?.kind === "colors" && background?.kind === "color") {
    painters.set("colors", pixelsPainter(zone, colors, background));
  }
  const controls = Object.keys(options).map(
    (key) => painters.get(key) ?? optionField(key, options[key]),
  );
  return gazeX?.kind === "number" && gazeY?.kind === "number" ? [GAZE_PAD, ...controls] : controls;
}

/** With what else must change for the robot to take it: frames lose a colour that has gone. */
export function withConsequences({ options }: Effect, values: Values, changes: Values): Values {
  const { frames, palette } = options;
  if (!("palette" in changes) || frames?.kind !== "frames" || palette?.kind !== "colors") {
    return changes;
  }
  const before = soundValue(frames, values.frames);
  const after = withinPalette(before, soundValue(palette, changes.palette).length);
  return after.join() === before.join() ? changes : { ...changes, frames: after };
}

/** The changes from one effect to another. Colours carry over: other options mean something else. */
export function changeOfEffect(from: Effect | undefined, to: Effect): Values {
  const gone = Object.entries(from === to ? {} : (from?.options ?? {})).filter(
    ([key, { kind }]) => kind !== "color" || to.options[key]?.kind !== "color",
  );
  const keys = [...gone.map(([key]) => key), ...(canRepeat(to) ? [] : ["repeat"])];
  return { effect: to.name, ...Object.fromEntries(keys.map((key) => [key, undefined])) };
}

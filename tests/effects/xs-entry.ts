/** Runs on XS, for xs.test.ts. */
import { EFFECTS } from "../../modules/effects/index.js";
import { parseOption, parseOptions, setListItem } from "../../modules/effects/options.js";
import { parseColor } from "../../modules/effects/parse-color.js";

const named = (name) => EFFECTS.find((effect) => effect.name === name);

/** A function that draws so many frames, 20 ms apart, and returns the last one's pixels. */
export function player(name, zone, start) {
  const effect = named(name);
  const values = parseOptions(effect, {});
  const count = zone.width * zone.height;
  const canvas = { ...zone, count, pixels: new Int32Array(count) };
  return (frames) => {
    for (let time = start; frames--; time += 20) {
      if (effect.draw) effect.draw(canvas, time, values);
      else canvas.pixels[0] = effect.color(time, values);
      effect.next?.(time, values);
    }
    return canvas.pixels;
  };
}

/** A function that changes a number, a colour and one colour of a list so many times. */
export function changer() {
  const pointer = named("pointer");
  const values = parseOptions(named("pixels"), {});
  return (times) => {
    while (times--) {
      parseOption(pointer, "direction", times / 3);
      parseOption(pointer, "color", times);
      setListItem(values, "colors", 1, times);
    }
  };
}

/** The colour, or the message that refuses it. */
export function readColor(value) {
  try {
    return parseColor("color", value);
  } catch (error) {
    return error.message;
  }
}

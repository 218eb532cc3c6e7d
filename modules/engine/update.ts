/** Finds the layers that an update or a pixel request means, and changes all of them or none. */
import { checkInteger, checkKeys, checkObject } from "../base/check.js";
import { freeze } from "../base/freeze.js";
import { CLEAR } from "../effects/color.js";
import type { Values } from "../effects/effect.js";
import { parseColor } from "../effects/parse-color.js";
import { pixels } from "../effects/still.js";
import { BUILT_IN_EFFECTS } from "../effects/table.js";
import type { Change } from "./editor.js";
import type { Layer } from "./layer.js";
import type { Look } from "./look.js";
import type { Picture } from "./picture.js";
import { isWarning, mayUpdate, orderOn, PIXEL } from "./precedence.js";
import { checkFade, checkPriority, parsePlan, PLACE_KEYS } from "./request.js";
import type { Stage } from "./stage.js";
import type { PixelRequest, UpdateRequest } from "./types.js";

export const PIXEL_KEYS = freeze<readonly string[]>(["zone", "index", "color", "priority"]);

/** What single pixels are set on: the `pixels` effect, clear to begin with. */
const OVERLAY = freeze(
  parsePlan({ effect: pixels.name, background: "transparent" }, BUILT_IN_EFFECTS, PLACE_KEYS),
);

function lookOf({ picture }: Layer): Look {
  return (picture as Picture).look;
}

function checkAll(
  look: Look,
  names: readonly string[],
  given: Values,
  attend?: () => void,
): unknown[] {
  const values: unknown[] = [];
  for (let i = 0; i < names.length; i++) values[i] = look.check(names[i], given[names[i]], attend);
  if (look.effect.check) {
    const changed = Object.fromEntries(names.map((name, i) => [name, values[i]]));
    look.effect.check({ ...look.values, ...changed });
  }
  return values;
}

function takesAll(look: Look, names: readonly string[]): boolean {
  for (let i = names.length; i-- > 0;) if (!look.takes(names[i])) return false;
  return true;
}

function isOption(key: string): boolean {
  return key !== "zone" && key !== "priority" && key !== "fade";
}

export function update(stage: Stage, request: UpdateRequest): void {
  const given = checkObject("an update request", request);
  const zones = stage.zones.reach(given.zone);
  const priority = checkPriority(given.priority);
  const fade = given.fade === undefined ? undefined : checkFade(given.fade);
  const names = Object.keys(given).filter(isOption);
  if (names.length === 0) throw new RangeError("an update needs at least one option to change");

  // Each zone's top layer that has these options, gathered by their looks.
  const changes: Change[] = [];
  let passed: Look | undefined;
  for (let i = zones.length; i-- > 0;) {
    const layers = orderOn(zones[i], stage.layers);
    for (let at = layers.length; at-- > 0;) {
      const layer = layers[at];
      if (layer.zone !== zones[i] || !layer.picture || !mayUpdate(layer, priority)) continue;
      const { look } = layer.picture;
      let known = changes.length;
      while (known-- > 0 && changes[known].look !== look);
      if (known >= 0) changes[known].layers.push(layer);
      else if (takesAll(look, names)) {
        changes.push({
          look,
          layers: [layer],
          values: checkAll(look, names, given, stage.clock.attend),
        });
      } else {
        passed ??= look;
        continue;
      }
      break;
    }
  }
  for (let i = changes.length; i-- > 0;) stage.editor.change(changes[i], names, fade);
  if (changes.length > 0) return;
  // When no layer has these options, the top one's check says which it lacks.
  if (passed) checkAll(passed, names, given);
  const where = priority === undefined ? "" : ` at priority ${priority}`;
  throw new RangeError(`nothing is playing on "${stage.zones.spell(given.zone)}"${where}`);
}

/** Sets one pixel of a zone, in its top layer if that is made for it, or else in a new one. */
function setPixel(stage: Stage, zone: number, request: PixelRequest, now: number): void {
  const { index, color, priority: asked } = request;
  const top = orderOn(zone, stage.layers)
    .filter((layer) => layer.zone === zone && layer.play && mayUpdate(layer, asked))
    .filter((layer) => !isWarning(layer))
    .at(-1);
  if (
    top &&
    lookOf(top).effect === pixels &&
    index < (lookOf(top).values.colors as Int32Array).length
  ) {
    const { kind } = top.owner;
    if (kind === "pixel" || kind === "play")
      return stage.editor.changeItem(top, "colors", index, color);
  }
  const colors = new Int32Array(stage.zones.sizeOf(zone)).fill(CLEAR);
  colors[index] = parseColor("color", color);
  const plan = { ...OVERLAY, values: { ...OVERLAY.values, colors } };
  const place = { zones: [zone], priority: asked ?? top?.priority ?? 0, owner: PIXEL };
  stage.begin(plan, { ...place, start: now, fadeIn: 0, fadeOut: 0, onDone: undefined });
}

export function pixel(stage: Stage, request: PixelRequest, now: number): void {
  const given = checkObject("a pixel request", request);
  checkKeys("key", given, PIXEL_KEYS);
  const zones = stage.zones.find(given.zone);
  const size = Math.min(...zones.map((zone) => stage.zones.sizeOf(zone)));
  checkInteger("index", given.index, 0, size - 1);
  checkPriority(given.priority);
  parseColor("color", given.color);
  for (const zone of zones) setPixel(stage, zone, request, now);
}

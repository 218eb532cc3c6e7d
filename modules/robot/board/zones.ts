import { GAP, type Group, type Shape, type Zone } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import { quote, sameName } from "../../base/names.js";
import { cover } from "./cover.js";
import { Named, type Field } from "./field.js";
import { CORNERS, layMatrix, layRing, picture } from "./geometry.js";
import { layOut, naturalSize, type Draft } from "./layout.js";
import type { Leds } from "./leds.js";
import { readIndices } from "./ranges.js";

export const ZONE_KEYS = freeze([
  "name",
  "leds",
  "shape",
  "place",
  "inAll",
  "reverse",
  "mirror",
  "top",
  "counterclockwise",
  "columns",
  "byColumn",
  "serpentine",
  "corner",
]);
export const PLACE_KEYS = freeze(["x", "y", "size"]);
export const GROUP_KEYS = freeze(["name", "zones"]);

const KEYS_OF_SHAPE = freeze({
  line: [],
  ring: ["top", "counterclockwise"],
  matrix: ["columns", "byColumn", "serpentine", "corner"],
});
const SHAPES = freeze(Object.keys(KEYS_OF_SHAPE) as Shape[]);

const MOST_ZONES = 64;
const MOST_GROUPS = 64;
const FARTHEST = 100_000;

type ZoneFields = Record<(typeof ZONE_KEYS)[number], Field>;

/** "ring" is all the LEDs of that chip or run, and "ring[0-5]" some of them. */
function readSource(field: Field, sources: Leds["sources"]): readonly number[] | undefined {
  if (typeof field.value !== "string") {
    return field.fail(
      `leds are given by name, as "ring" or "ring[0-5]", not ${quote(field.value)}`,
    );
  }
  const text = field.value.trim();
  const open = text.endsWith("]") ? text.indexOf("[") : -1;
  const name = open < 0 ? text : text.slice(0, open);
  const leds = sources.find(field.with(name));
  if (leds?.length === 0) return field.fail(`${quote(name)} has no LEDs; add them under "leds"`);
  if (!leds || open < 0) return leds;
  const range = field.with(text.slice(open + 1, -1));
  return readIndices(range, leds.length, `${quote(name)} has LEDs`)?.map(
    ({ index }) => leds[index],
  );
}

function withoutGaps(leds: readonly number[]): number[] {
  return leds.filter((led) => led !== GAP);
}

function readWired(list: Field, sources: Leds["sources"]): number[] | undefined {
  const parts = list.some(1024).map((field) => (field.given ? readSource(field, sources) : [GAP]));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const wired = parts.flat();
  const leds = withoutGaps(wired);
  if (leds.length === 0) {
    return list.fail('a zone needs "leds": the name of a chip or of a run of LEDs, or a list');
  }
  if (new Set(leds).size === leds.length) return wired;
  return list.fail('an LED is listed twice in this zone; list it once, or use "mirror"');
}

function readShape(zone: ZoneFields): Shape | undefined {
  const shape = zone.shape.or(zone.columns.given ? "matrix" : "line").choice(SHAPES);
  for (const other of SHAPES) {
    if (shape === undefined || other === shape) continue;
    for (const key of KEYS_OF_SHAPE[other]) {
      if (zone[key].given) zone[key].fail(`"${key}" is for a ${other}; remove it or set "shape"`);
    }
  }
  return shape;
}

function readOutline(
  zone: ZoneFields,
  shape: Shape,
  wired: number[],
): Pick<Zone, "shape" | "leds" | "columns"> | undefined {
  const count = wired.length;
  if (shape === "line") return { shape, leds: wired, columns: count };
  if (shape === "ring") {
    const top = zone.top.or(0).integer(0, count - 1) ?? 0;
    return { shape, leds: layRing(wired, top, !zone.counterclockwise.flag()), columns: count };
  }
  const columns = zone.columns.integer(1, count);
  const wiring = {
    byColumn: zone.byColumn.flag(),
    serpentine: zone.serpentine.flag(),
    corner: zone.corner.or(CORNERS[0]).choice(CORNERS) ?? CORNERS[0],
  };
  if (columns === undefined) return undefined;
  if (count % columns !== 0) {
    const what = wired.includes(GAP) ? "LEDs and gaps" : "LEDs";
    return zone.columns.fail(`${count} ${what} do not fill rows of ${columns}; check both numbers`);
  }
  return { shape, leds: layMatrix(wired, { columns, ...wiring }), columns };
}

function readPlace(field: Field, usualSize: number): Zone["place"] | undefined {
  const place = field.given ? field.object(PLACE_KEYS) : undefined;
  return (
    place && {
      x: place.x.number(-FARTHEST, FARTHEST) ?? 0,
      y: place.y.number(-FARTHEST, FARTHEST) ?? 0,
      size: place.size.or(usualSize).number(0.001, FARTHEST) ?? usualSize,
    }
  );
}

function readZone(zone: ZoneFields, name: string, sources: Leds["sources"]): Draft | undefined {
  const shape = readShape(zone);
  const wired = readWired(
    sources.incomplete || sources.has(name) ? zone.leds.or(name) : zone.leds,
    sources,
  );
  const flips = { reverse: zone.reverse.flag(), mirror: zone.mirror.flag() };
  const outline = shape && wired && readOutline(zone, shape, wired);
  const place = readPlace(zone.place, outline ? naturalSize(outline) : 1);
  const inAll = zone.inAll.flag(true);
  if (!outline) return undefined;
  const drawn = picture(shape, wired.length, outline.columns, flips);
  return { name, ...outline, ...drawn, place, ...(!inAll && { inAll }) };
}

/** The zones of the group "all". */
function coverAll(zones: readonly Draft[]): number[] {
  const members = zones.filter(({ inAll }) => inAll !== false);
  return cover(members.map(({ leds }) => withoutGaps(leds))).map((index) =>
    zones.indexOf(members[index]),
  );
}

/** A name for a zone or group. Commands take either, so the two share their names. */
function readName(field: Field): string | undefined {
  const name = field.name();
  if (name === undefined || !sameName(name, "all")) return name;
  return field.fail('"all" is made for you, from every zone; choose another name');
}

export function readZones(
  list: Field,
  groupList: Field,
  sources: Leds["sources"],
): { zones: Zone[]; groups: Group[] } {
  const names = new Named<readonly number[]>("zone or group");
  const drafts: Draft[] = [];
  const items = list.entries(MOST_ZONES, '{ "name": "eye", "leds": "ring" }');
  if (items.length === 0) names.incomplete = true;
  for (const item of items) {
    const fields = item.object(ZONE_KEYS);
    if (!fields) continue;
    const name = readName(fields.name);
    const zone = readZone(fields, name ?? "", sources);
    if (name !== undefined) names.add(fields.name, name, zone && [drafts.length]);
    if (zone) drafts.push(zone);
  }

  const groups: Group[] = [];
  for (const item of groupList.list(MOST_GROUPS)) {
    const group = item.object(GROUP_KEYS);
    if (!group) continue;
    const name = readName(group.name);
    const members = group.zones.entries(MOST_ZONES, '"left-eye"');
    const zones = Array.from(new Set(members.flatMap((member) => names.find(member) ?? [])));
    if (name === undefined) continue;
    names.add(group.name, name, zones);
    groups.push({ name, zones });
  }
  const all = coverAll(drafts);
  if (all.length === 0 && items.length > 0 && drafts.length === items.length) {
    list.fail('no zone is in "all", where states and warnings show; remove one "inAll"');
  }
  groups.push({ name: "all", zones: all });
  return { zones: layOut(drafts), groups };
}

import type { Strip } from "../../base/board.js";
import { formatPath } from "../../base/file-error.js";
import { freeze } from "../../base/freeze.js";
import { quote } from "../../base/names.js";
import { findChip, type ChipEntry, type Chips } from "./chips.js";
import { COLORS, readDies, type LedDefaults } from "./dies.js";
import { Named, type Field } from "./field.js";
import { KINDS } from "./kinds.js";
import { readIndices, type Index } from "./ranges.js";

export const LED_KEYS = freeze([
  "name",
  "chip",
  "type",
  "count",
  "first",
  "channels",
  "rating",
  "balance",
  "color",
  "white",
]);

const MOST_RUNS = 256;

type LedFields = Record<(typeof LED_KEYS)[number], Field>;

export interface Leds {
  readonly strips: readonly Strip[];
  /** The LED numbers of each named run and of each chip: what zones are made of. */
  readonly sources: Named<readonly number[]>;
}

/** For each channel of one LED in turn, its colour: "grb" is [1, 0, 2]. */
function readOrder(field: Field): number[] | undefined {
  const type = typeof field.value === "string" ? field.value.trim().toLowerCase() : "";
  if (type === "single") return [0];
  const letters = Array.from(type);
  const sorted = letters.slice().sort().join("");
  if (sorted === "bgr" || sorted === "bgrw") return letters.map((letter) => "rgbw".indexOf(letter));
  return field.fail(
    'type must be "single", or the colours in the order of their channels, ' +
      `such as "rgb", "grb" or "rgbw"; not ${quote(field.value)}`,
  );
}

/** `count` LEDs on consecutive channels. Without it, as many as fit. */
function readRun(run: LedFields, item: Field, on: ChipEntry, size: number): Index[] | undefined {
  const { kind } = on.chip;
  const { channels } = KINDS[kind];
  const first = run.first.given ? run.first.integer(0, channels - 1) : on.users.length;
  if (first === undefined) return undefined;
  const room = Math.floor((channels - first) / size);
  const count = run.count.or(Math.max(room, 1)).integer(1, 1024);
  if (count === undefined) return undefined;
  if (count > room) {
    return run.count.fail(
      `this needs channels ${first} to ${first + count * size - 1}, but an ${kind} has ` +
        `0 to ${channels - 1}; from channel ${first} there is room for ${room} of these LEDs`,
    );
  }
  const field = run.first.given ? run.first : item;
  return Array.from({ length: count * size }, (_, i) => ({ index: first + i, field }));
}

/** Channels that the file spells out, as one LED after another in the type's order. */
function readListed(list: Field, on: ChipEntry, order: readonly number[]): Index[] | undefined {
  const { kind } = on.chip;
  const size = order.length;
  const read = (field: Field): Index[] | undefined =>
    readIndices(field, KINDS[kind].channels, `an ${kind} has channels`);

  if (typeof list.value === "object" && !Array.isArray(list.value) && size > 1) {
    const byColor = list.object(COLORS.slice(0, size));
    const lists = order.map((color) => byColor && read(byColor[COLORS[color]]));
    if (!lists.every((one) => one !== undefined)) return undefined;
    if (lists.some((one) => one.length !== lists[0].length)) {
      const counts = order.map((color, i) => `${lists[i].length} ${COLORS[color]}`);
      return list.fail(`each colour needs as many channels, not ${counts.join(", ")}`);
    }
    return lists[0].flatMap((_, led) => lists.map((one) => one[led]));
  }

  const nested = Array.isArray(list.value) && list.value.some(Array.isArray);
  const parts = (nested ? list.list(1024) : [list]).map((part) => {
    const indices = read(part);
    if (!indices || (nested ? indices.length === size : indices.length % size === 0))
      return indices;
    return part.fail(`an LED of this type has ${size} channels, but ${indices.length} are listed`);
  });
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function readChannels(
  run: LedFields,
  item: Field,
  on: ChipEntry,
  order: readonly number[],
): Index[] | undefined {
  if (!run.channels.given) return readRun(run, item, on, order.length);
  if (run.first.given) run.first.fail('give "first" or "channels", not both');
  const indices = readListed(run.channels, on, order);
  const count = run.count.given ? run.count.integer(1, 1024) : undefined;
  if (indices && count !== undefined && count * order.length !== indices.length) {
    run.count.fail(`count is ${count}, but "channels" lists ${indices.length / order.length} LEDs`);
  }
  return indices;
}

function claimChannels(indices: readonly Index[], { chip, users }: ChipEntry): void {
  const clash = indices.filter(({ index, field }) => {
    const taken = users[index] !== undefined;
    users[index] ??= field;
    return taken;
  });
  if (clash.length === 0) return;
  const { index, field } = clash[0];
  const more = clash.length > 1 ? `, and so are ${clash.length - 1} more` : "";
  const user = formatPath(users[index]?.path ?? []);
  field.fail(
    `channel ${index} of "${chip.name}" is used twice (first by ${user})${more}; ` +
      "give each LED its own channels, and let zones share LEDs",
  );
}

export function readLeds(list: Field, chips: Chips, defaults: LedDefaults): Leds {
  const strips: Strip[] = [];
  const sources = new Named<readonly number[]>("chip or run of LEDs");
  const runs: [Field, string, number[] | undefined][] = [];
  const byChip: (number[] | undefined)[] = chips.entries.map(() => []);
  let total = 0;

  const items = list.entries(MOST_RUNS, '{ "type": "rgb", "count": 12 }');
  if (items.length === 0 || chips.names.incomplete) sources.incomplete = true;
  for (const item of items) {
    const run = item.object(LED_KEYS);
    if (!run) continue;
    const name = run.name.given ? run.name.name() : undefined;
    const on = findChip(run.chip, chips);
    const order = readOrder(run.type.or(run.color.given ? "single" : "rgb"));
    const dies = readDies(run, order?.length, defaults);
    const indices = on && order && readChannels(run, item, on, order);

    let leds: number[] | undefined;
    if (indices) {
      claimChannels(indices, on);
      const size = order.length;
      leds = Array.from({ length: indices.length / size }, () => total++);
      const channels: number[][] = order.map(() => []);
      indices.forEach(({ index }, i) => channels[order[i % size]].push(index));
      const type = size === 1 ? "single" : size === 3 ? "rgb" : "rgbw";
      strips.push({ chip: on.index, type, channels, ...dies });
    }
    if (on) byChip[on.index] = leds && byChip[on.index]?.concat(leds);
    else byChip.fill(undefined);
    if (name !== undefined) runs.push([run.name, name, leds]);
  }

  for (const name of chips.names.all) {
    const on = chips.names.find(list.with(name));
    sources.add(list, name, on && byChip[on.index]);
  }
  for (const [field, name, leds] of runs) sources.add(field, name, leds);
  return { strips, sources };
}

import type { BoardBus, BoardChip } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import type { Family } from "./families.js";
import { Named, type Field } from "./field.js";
import { KINDS } from "./kinds.js";
import type { Pins } from "./pins.js";

export const BUS_KEYS = freeze(["name", "sda", "scl", "hz", "timeout"]);

/** A bus whose speed and time-out wait for its chips to be known. */
export interface BusEntry {
  readonly data: number;
  readonly clock: number;
  readonly hz: Field;
  readonly timeout: Field;
}

export interface Buses {
  readonly entries: readonly (BusEntry | undefined)[];
  readonly names: Named<number>;
}

export function readBuses(list: Field, pins: Pins, usual: Family["usual"]): Buses {
  const { title, i2cControllers } = pins.family;
  const names = new Named<number>("bus");
  const items = list.or([{}]).entries(16, `{ "sda": ${usual.sda}, "scl": ${usual.scl} }`);
  const entries = items.map((item, index) => {
    if (index === i2cControllers) {
      const [buses, kept] =
        index === 1 ? ["one I2C bus", "the first"] : ["2 I2C buses", "one of the first two"];
      item.fail(`the ${title} has ${buses}; move these chips to ${kept}`);
    }
    const bus = item.object(BUS_KEYS);
    if (!bus) return undefined;
    const name = bus.name.given ? bus.name.name() : undefined;
    if (name !== undefined) names.add(bus.name, name, index);
    return {
      data: pins.claim(bus.sda.or(index === 0 ? usual.sda : undefined), "SDA") ?? 0,
      clock: pins.claim(bus.scl.or(index === 0 ? usual.scl : undefined), "SCL") ?? 0,
      hz: bus.hz,
      timeout: bus.timeout,
    };
  });
  return { entries, names };
}

/** A bus by its name or its number. */
export function findBus(field: Field, { entries, names }: Buses): number | undefined {
  if (entries.length === 0) return undefined;
  if (!field.given) {
    if (entries.length === 1) return 0;
    return field.fail('the board has several buses; give "bus", by name or by number from 0');
  }
  const { value } = field;
  const byName = typeof value === "string" && (names.has(value) || Number.isNaN(Number(value)));
  return byName ? names.find(field) : field.integer(0, entries.length - 1);
}

/** `chips` are those on this bus. */
export function timeBus(bus: BusEntry, chips: readonly BoardChip[]): BoardBus {
  const hz = bus.hz.or(400_000).integer(10_000, 1_000_000) ?? 400_000;
  const slow = chips.find(({ kind }) => KINDS[kind].fastest < hz);
  if (slow) {
    const { fastest } = KINDS[slow.kind];
    bus.hz.fail(`the ${slow.kind} "${slow.name}" cannot run at ${hz} Hz; use ${fastest} or less`);
  }

  const bytes = chips.reduce((most, { kind }) => Math.max(most, KINDS[kind].longestTransfer), 0);
  const transfer = (9 * bytes * 1000) / hz;
  // The time-out counts whole ticks of 1 ms, of which the first may be nearly over.
  const least = Math.ceil(transfer) + 1;
  // Short, since a dead chip blocks everything for this long; with room for a slow clock edge.
  const usual = Math.max(5, Math.ceil(transfer * 1.5) + 2);
  const timeout = bus.timeout.or(usual).integer(1, 1000) ?? usual;
  if (timeout < least) {
    bus.timeout.fail(
      `a time-out of ${timeout} ms would cut off a transfer of ${bytes} bytes at ${hz} Hz; ` +
        `use ${least} or more, or leave it out`,
    );
  }
  return { data: bus.data, clock: bus.clock, hz, timeout };
}

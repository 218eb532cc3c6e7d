/** The ESP32's key-value storage: ESP-IDF's NVS in the SDK's partition of 24 KB. */
import { checkInteger } from "../../base/check.js";
import type { KeyValue } from "../../base/io.js";
import type { Timeline } from "./timeline.js";

const ENTRY_BYTES = 32;
const ENTRIES_A_PAGE = 126;
/** Of six pages, one stays free for moving the others. */
const ENTRIES = 5 * ENTRIES_A_PAGE;
const LONGEST_NAME = 15;
/** Assumed, in us: to write one entry, and to erase a page, which any write may have to. */
const ENTRY_US = 200;
const ERASE_US = 50_000;

/** The data, a heading in each page that it may touch, and an index. */
function entriesOf({ length }: Uint8Array): number {
  const data = Math.ceil(length / ENTRY_BYTES);
  return data + Math.ceil(data / (ENTRIES_A_PAGE - 1)) + 2;
}

function checkLength(name: string): string {
  if (name.length > LONGEST_NAME) throw new Error("ESP_ERR_NVS_KEY_TOO_LONG");
  return name;
}

/** What outlasts a machine. To restart one, give its flash to the next. */
export class Flash {
  /** By "domain/key". A test may change them, to damage or to crowd the storage. */
  readonly values = new Map<string, Uint8Array>();
  /** How many entries have been written or struck out, ever. */
  steps = 0;
  #cutAt = Infinity;

  /**
   * The power fails after so many more steps. The write then throws, and the storage of that
   * machine is dead.
   */
  cutPowerAfter(steps: number): void {
    this.#cutAt = this.steps + checkInteger("steps", steps, 0, 2 ** 31);
  }

  /** @internal The storage as one machine sees it. */
  mount(timeline: Timeline): KeyValue {
    let powered = true;
    const step = (count: number): void => {
      const done = Math.min(count, this.#cutAt - this.steps);
      this.steps += done;
      timeline.advanceTo(timeline.us + done * ENTRY_US);
      if (done === count) return;
      powered = false;
      this.#cutAt = Infinity;
      throw new Error("the power has failed");
    };
    const write = (place: string, bytes: Uint8Array): void => {
      const needed = entriesOf(bytes);
      // The old value keeps its room until the new one is whole. Each may have a domain's entry.
      const used = [...this.values.values()].reduce((sum, it) => sum + entriesOf(it) + 1, 0);
      if (used + needed + 1 > ENTRIES) throw new Error("ESP_ERR_NVS_NOT_ENOUGH_SPACE");
      timeline.advanceTo(timeline.us + Math.ceil(needed / ENTRIES_A_PAGE) * ERASE_US);
      // The index goes last, and data without one is dropped at the next start.
      step(needed);
      const old = this.values.get(place);
      this.values.set(place, bytes.slice());
      if (old) step(entriesOf(old));
    };
    return {
      open: ({ path }) => {
        let isOpen = true;
        checkLength(path);
        const placeOf = (key: string): string => {
          if (!isOpen) throw new SyntaxError("the storage is closed");
          if (!powered) throw new Error("the power has failed");
          return `${path}/${checkLength(key)}`;
        };
        return {
          read: (key) => this.values.get(placeOf(key))?.slice().buffer,
          write: (key, bytes) => write(placeOf(key), bytes),
          close: () => void (isOpen = false),
        };
      },
    };
  }
}

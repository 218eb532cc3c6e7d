import { quote } from "../../base/names.js";
import { numeric, type Field } from "./field.js";

/** A number of a list, with the entry that it came from. */
export interface Index {
  readonly index: number;
  readonly field: Field;
}

const MOST_ENTRIES = 1024;

/**
 * Reads 5, "0-11", "11-0", "0-3, 8" or a list of those. Each number must be below `count`; `owner`
 * says whose they are, as in "an AW9106 has channels".
 */
export function readIndices(list: Field, count: number, owner: string): Index[] | undefined {
  const indices: Index[] = [];
  let good = true;
  for (const field of list.some(MOST_ENTRIES)) {
    const parts = typeof field.value === "string" ? field.value.split(",") : [field.value ?? null];
    for (const part of parts) {
      const ends = (typeof part === "string" ? part.split("-") : [part]).map(numeric);
      const wrong = ends.length > 2 || !ends.every(Number.isInteger);
      const outside = (ends as number[]).find((end) => end < 0 || end >= count);
      if (wrong) field.fail(`expected a number or a range such as "0-11", not ${quote(part)}`);
      else if (outside !== undefined) field.fail(`${owner} 0 to ${count - 1}, not ${outside}`);
      if (wrong || outside !== undefined) good = false;
      else {
        const [first, last = first] = ends as number[];
        const step = last < first ? -1 : 1;
        for (let index = first; index !== last + step; index += step) {
          indices.push({ index, field });
        }
      }
      if (indices.length > MOST_ENTRIES) return list.fail(`more than ${MOST_ENTRIES} numbers`);
    }
  }
  if (!good) return undefined;
  return indices.length > 0 ? indices : list.fail(`${list.key} needs at least one number`);
}

/** Names that people type: matched in any letter case, and answered with the nearest right one. */

export function sameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

/** The spelling in `names` of `name`, if it is there. Of several, the exact one. */
export function findName<T extends string>(name: string, names: readonly T[]): T | undefined {
  if (names.includes(name as T)) return name as T;
  const lower = name.toLowerCase();
  if (names.includes(lower as T)) return lower as T;
  for (let i = 0; i < names.length; i++) {
    if (names[i].toLowerCase() === lower) return names[i];
  }
  return undefined;
}

/**
 * Whether at most `edits` turn `a` into `b`, which is `surplus` shorter, by no more than `edits`.
 * An edit adds, drops or changes a letter, or swaps two neighbours.
 */
function isWithin(edits: number, a: string, b: string, surplus: number): boolean {
  if (edits === 0) return a === b;
  let same = 0;
  // Past the end of either, the code is NaN, which equals nothing.
  while (a.charCodeAt(same) === b.charCodeAt(same)) same++;
  const restOfA = a.slice(same + 1);
  const restOfB = b.slice(same + 1);
  const left = edits - 1;
  if (surplus > -left && isWithin(left, restOfA, b.slice(same), surplus - 1)) return true;
  if (surplus < left && isWithin(left, a.slice(same), restOfB, surplus + 1)) return true;
  if (surplus > left || surplus < -left) return false;
  if (isWithin(left, restOfA, restOfB, surplus)) return true;
  const swapped = a[same] === restOfB[0] && b[same] === restOfA[0];
  return swapped && isWithin(left, restOfA.slice(1), restOfB.slice(1), surplus);
}

/** The one of `names` that `name` is likely a slip for: the first of those with the fewest edits. */
export function nearestName(name: string, names: readonly string[]): string | undefined {
  const typed = name.toLowerCase();
  const length = typed.length;
  let nearest: string | undefined;
  let edits = name.length < 5 ? 1 : 2;
  // Plain loops: this is the deepest that a command goes on XS's small stack.
  for (let i = 0; i < names.length; i++) {
    const known = names[i].toLowerCase();
    const surplus = length - known.length;
    while (surplus <= edits && surplus >= -edits && isWithin(edits, typed, known, surplus)) {
      nearest = names[i];
      edits--;
    }
  }
  return nearest;
}

/** A byte or an address as the datasheets write it: 0x3A. */
export function hex(value: number): string {
  return `0x${value.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** A value as an error message shows it: short, whatever came in. */
export function quote(value: unknown): string {
  if (typeof value === "string") {
    if (value.length <= 40) return JSON.stringify(value);
    const characters = Array.from(value.slice(0, 82));
    return JSON.stringify(
      characters.length > 40 ? `${characters.slice(0, 40).join("")}...` : value,
    );
  }
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** `unknown zone "eys"; did you mean "eyes"?`, or the choices when none is near. */
export function unknownName(what: string, name: unknown, names: readonly string[]): string {
  const nearest = typeof name === "string" ? nearestName(name, names) : undefined;
  const choices = names.length > 0 ? `use one of: ${names.join(", ")}` : "there is none to choose";
  const cure = nearest === undefined ? choices : `did you mean "${nearest}"?`;
  return `${name === undefined ? `${what} is missing` : `unknown ${what} ${quote(name)}`}; ${cure}`;
}

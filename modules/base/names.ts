/** Names that people type: matched in any letter case, and answered with the nearest right one. */

export function sameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

/** The spelling in `names` of `name`, if it is there. */
export function findName<T extends string>(name: string, names: readonly T[]): T | undefined {
  return names.find((known) => sameName(known, name));
}

/** Edits from `a` to `b`, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let old: number[] = [];
  for (let j = 0; j <= b.length; j++) old[j] = j;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], older[j - 2] + 1);
      }
    }
    older = old;
    old = row;
  }
  return old[b.length];
}

/** The one of `names` that `name` is likely a slip for. */
export function nearestName(name: string, names: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = name.length < 5 ? 2 : 3;
  // Plain loops, here and above: this is the deepest that a command goes on XS's small stack.
  for (let i = 0; i < names.length; i++) {
    const known = names[i];
    if (Math.abs(known.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), known.toLowerCase());
    if (edits >= least) continue;
    nearest = known;
    least = edits;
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

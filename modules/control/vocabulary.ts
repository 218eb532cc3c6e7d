import { nearestName, quote } from "../base/names.js";
import type { Effect } from "../effects/effect.js";
import { EFFECTS } from "../effects/index.js";
import { COLOR_KEYS } from "../effects/parse-color.js";
import { PLAY_KEYS } from "../engine/request.js";
import { SHOW_KEYS } from "../robot/shows/check.js";
import { COMMANDS } from "./commands.js";
import { UNKNOWN_KEY_LIMITS } from "./limits.js";
import { LINK_COMMANDS } from "./link-commands.js";

function optionsOf(effects: readonly Effect[]): string[] {
  return effects.flatMap((effect) => Object.keys(effect.options));
}

/** Every key that a sound line can have, but for own effects and the zones in a show's fallback. */
const BUILT_IN_KEYS: ReadonlySet<string> = Object.freeze(
  new Set([
    ...["id", "cmd", "at", "stop", "matrix"],
    ...Object.values({ ...COMMANDS, ...LINK_COMMANDS }).flatMap(({ keys }) => keys ?? []),
    ...PLAY_KEYS,
    ...SHOW_KEYS,
    ...optionsOf(EFFECTS),
    ...COLOR_KEYS,
  ]),
);

/** The keys that may reach JSON.parse. */
export class Vocabulary {
  /** The options of the robot's own effects, and after them the unknown keys that were let through. */
  private readonly added: string[];
  private readonly ownCount: number;

  constructor(effects: readonly Effect[]) {
    const own = optionsOf(effects.filter((effect) => !EFFECTS.includes(effect)));
    this.added = own.filter((key) => !BUILT_IN_KEYS.has(key));
    this.ownCount = this.added.length;
  }

  /** Those that commands take. */
  get keys(): string[] {
    return [...BUILT_IN_KEYS, ...this.added.slice(0, this.ownCount)];
  }

  has(key: string): boolean {
    return BUILT_IN_KEYS.has(key) || this.added.includes(key);
  }

  /** Throws the error for a key that was not admitted. */
  refuse(key: string): never {
    const nearest = nearestName(key, this.keys);
    const cure = nearest === undefined ? "" : `; did you mean "${nearest}"?`;
    throw new RangeError(`unknown key ${quote(key)}${cure}`);
  }

  /** Like `has`, but takes an unknown key in while there is room. */
  admit(key: string): boolean {
    if (this.has(key)) return true;
    const { count, length } = UNKNOWN_KEY_LIMITS;
    if (this.added.length - this.ownCount === count || key.length > length) return false;
    this.added.push(key);
    return true;
  }
}

import type { Board, Zone } from "../base/board.js";
import { checkName, indexOfName } from "../base/check.js";
import { findName, sameName } from "../base/names.js";

/** The names that requests may use: zones, then groups. */
export function zoneNames({ zones, groups }: Pick<Board, "zones" | "groups">): string[] {
  return zones.map((zone) => zone.name).concat(groups.map((group) => group.name));
}

function isMatrix({ shape }: Zone): boolean {
  return shape === "matrix";
}

/** A board's zones and groups by name, in any letter case, as lists of zone indices. */
export class Zones {
  readonly names: readonly string[];
  readonly hasMatrix: boolean;
  private readonly board: Board;
  private readonly inAll: readonly number[];

  constructor(board: Board) {
    this.board = board;
    this.names = zoneNames(board);
    this.hasMatrix = board.zones.some(isMatrix);
    this.inAll = board.zones.flatMap(({ inAll }, zone) => (inAll === false ? [] : zone));
  }

  has(name: string): boolean {
    return findName(name, this.names) !== undefined;
  }

  /** The board's spelling of a name. Throws if there is none, as do `find` and `reach`. */
  spell(name: unknown): string {
    return checkName("zone", name, this.names);
  }

  /** Where a play on this name goes. */
  find(name: unknown): readonly number[] {
    const { zones, groups } = this.board;
    const index = indexOfName("zone", name, this.names);
    return index < zones.length ? [index] : groups[index - zones.length].zones;
  }

  /** What a change on this name reaches. `all` plays on few enough zones to light each LED once. */
  reach(name: unknown): readonly number[] {
    return typeof name === "string" && sameName(name, "all") ? this.inAll : this.find(name);
  }

  /** How many pixels its picture has. */
  sizeOf(zone: number): number {
    const { width, height } = this.board.zones[zone];
    return width * height;
  }

  /** Those of these zones that are a matrix, or those that are not. */
  shaped(zones: readonly number[], matrix: boolean): readonly number[] {
    if (!this.hasMatrix) return matrix ? [] : zones;
    return zones.filter((zone) => isMatrix(this.board.zones[zone]) === matrix);
  }

  /** Those of these zones that do not stay out of `all`. */
  within(zones: readonly number[]): readonly number[] {
    if (this.inAll.length === this.board.zones.length) return zones;
    return zones.filter((zone) => this.inAll.includes(zone));
  }
}

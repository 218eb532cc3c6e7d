import type { Board, Zone } from "../base/board.js";
import type { Look } from "./look.js";
import { type FailureListener, Picture } from "./picture.js";

function isLike(zone: Zone, other: Zone): boolean {
  return zone.shape === other.shape && zone.width === other.width && zone.height === other.height;
}

/** -1 or 1 for the left or right one of a pair, by their places, or else by its name. Otherwise 0. */
function sideOf(zone: Zone, { zones, groups }: Board): number {
  for (let i = 0; i < groups.length; i++) {
    const members = groups[i].zones;
    if (members.length !== 2) continue;
    const at = members.indexOf(zones.indexOf(zone));
    const other = at < 0 ? zone : zones[members[1 - at]];
    const apart = zone.place.x - other.place.x;
    if (apart !== 0 && isLike(zone, other)) return apart < 0 ? -1 : 1;
  }
  const name = zone.name.toLowerCase();
  // "bright" is no side.
  return name.includes("left") ? -1 : name.replace("bright", "").includes("right") ? 1 : 0;
}

/** Whether the zone has `reverse`. It leaves the top of a whole ring where it is. */
function isFlipped({ shape, columns, width, pixels }: Zone): boolean {
  return shape === "ring" && columns === width ? pixels[1] > 1 : pixels[0] > 0;
}

/** The picture of an effect that is `sided`. No other pays for what this one knows. */
export class SidedPicture extends Picture {
  readonly side: number;
  readonly flipped: boolean;
  readonly across: number | undefined;
  private readonly board: Board;

  constructor(look: Look, zone: Zone, listener: FailureListener, board: Board) {
    super(look, zone, listener);
    this.across = zone.columns > zone.width ? zone.columns : undefined;
    this.side = this.across ? 0 : sideOf(zone, board);
    this.flipped = isFlipped(zone);
    this.board = board;
  }

  override suits(zone: Zone): boolean {
    if (!super.suits(zone) || isFlipped(zone) !== this.flipped) return false;
    if (zone.columns !== (this.across ?? this.width)) return false;
    if (this.across || this.look.effect.symmetric?.(this.look.values)) return true;
    return sideOf(zone, this.board) === this.side;
  }
}

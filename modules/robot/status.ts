/** What `status` and `list` answer. Both are plain JSON. */
import type { Board, Shape } from "../base/board.js";
import type { ChipKind } from "../base/chip.js";
import type { EngineReport } from "../engine/report.js";
import type { FaultKind } from "./events.js";
import type { Setup, SupervisedChip } from "./health/supervised-chip.js";

export interface ChipStatus {
  readonly chip: string;
  readonly kind: ChipKind;
  readonly bus: number;
  readonly address: number;
  readonly health: "ok" | FaultKind;
  /** Its clock role now, which is "own" for a follower whose master is lost; null when not set up. */
  readonly clock: Setup | null;
  /** Since the start: failed transactions, and fault events. */
  readonly errors: number;
  readonly faults: number;
}

export interface Status extends EngineReport {
  /** In ms. */
  readonly uptime: number;
  readonly state: string | null;
  readonly warnings: readonly string[];
  readonly show: string | null;
  readonly brightness: number;
  readonly asleep: boolean;
  /** In mA. */
  readonly budget: number;
  readonly chips: readonly ChipStatus[];
  /** The INTN pins that are stuck low. */
  readonly stuck: readonly number[];
}

export interface Catalog {
  readonly board: string;
  readonly zones: readonly { name: string; shape: Shape; width: number; height: number }[];
  readonly groups: readonly { name: string; zones: readonly string[] }[];
  readonly effects: readonly string[];
  readonly states: readonly string[];
  readonly warnings: readonly string[];
  readonly shows: readonly string[];
  readonly buttons: readonly string[];
}

export function chipStatus({
  about,
  spec,
  seen,
  fault,
  setup,
  errors,
  faults,
}: SupervisedChip): ChipStatus {
  const health = seen ? (fault ?? "ok") : "missing";
  return { ...about, kind: spec.kind, health, clock: setup ?? null, errors, faults };
}

export function boardCatalog(
  board: Board,
): Pick<Catalog, "board" | "zones" | "groups" | "buttons"> {
  return {
    board: board.name,
    zones: board.zones.map(({ name, shape, width, height }) => ({ name, shape, width, height })),
    groups: board.groups.map(({ name, zones }) => ({
      name,
      zones: zones.map((zone) => board.zones[zone].name),
    })),
    buttons: board.buttons.map(({ name }) => name),
  };
}

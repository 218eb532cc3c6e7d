/** Why a chip does not show its picture. */
export type FaultKind = "missing" | "nack" | "reset" | "undervoltage" | "overheat";

interface AboutChip {
  readonly chip: string;
  readonly bus: number;
  readonly address: number;
}

/** What the robot tells of by itself. It always does so from a timer of its own. */
export type RobotEvent =
  | ({ readonly event: "fault"; readonly kind: FaultKind; readonly error?: string } & AboutChip)
  | ({ readonly event: "recovered" } & AboutChip)
  /** An INTN line stays low though no chip asks, and its chips are polled; or it is free again. */
  | { readonly event: "fault" | "recovered"; readonly kind: "intn-stuck"; readonly pin: number }
  | { readonly event: "button"; readonly name: string; readonly pressed: boolean }
  /** A button has been held for its `longPress`. */
  | { readonly event: "long-press"; readonly name: string }
  /** A state or show has run out and led to this state; null when there was no mood before. */
  | { readonly event: "state"; readonly name: string | null }
  /** The self-test has lit one channel. */
  | ({ readonly event: "channel"; readonly name: string; readonly channel: number } & AboutChip)
  /** An effect, a show's step or a callback has thrown. Everything else goes on. */
  | { readonly event: "error"; readonly error: string; readonly effect?: string };

/** Never throws. */
export type Emit = (event: RobotEvent) => void;

import type { Output } from "../base/output.js";

/** The engine's view of one chip. */
export interface Port {
  readonly output: Output;
  /** Frames go to the shadows either way, but reach the bus only while it is online. */
  online: boolean;
  /** Whether it has changes to flush. */
  dirty: boolean;
}

import type { Output } from "../base/output.js";

/** The engine's view of one chip. */
export interface Port {
  readonly output: Output;
  /** Frames go to the shadows either way, but reach the bus only while it is online. */
  online: boolean;
  /** Whether it has changes to flush. */
  dirty: boolean;
  /** Frames walk this chain, as they do with segments. */
  next: Port | undefined;
}

export function makePorts(outputs: readonly Output[]): Port[] {
  const ports: Port[] = [];
  for (let i = outputs.length - 1; i >= 0; i--) {
    ports.unshift({ output: outputs[i], online: false, dirty: false, next: ports[0] });
  }
  return ports;
}

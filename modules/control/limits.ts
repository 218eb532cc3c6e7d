import { freeze } from "../base/freeze.js";

/** What a line may hold. */
export const LINE_LIMITS = freeze({ bytes: 2048, depth: 8, values: 400 });

/**
 * XS never frees a property name, so a peer that keeps sending new keys, or a noisy line that
 * garbles them, would fill the heap. This many unknown ones are let through, for the exact message
 * that a slip deserves.
 */
export const UNKNOWN_KEY_LIMITS = freeze({ count: 32, length: 40 });

/** What may wait for a peer that does not read. The first line is always taken, whatever its size. */
export const OUTBOX_LIMITS = freeze({ bytes: 4096, lines: 64 });

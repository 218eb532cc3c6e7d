/** Freezes a constant through and through, so that XS keeps all of it in flash. */
export function freeze<const T>(value: T): T {
  if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) {
    Object.values(Object.freeze(value)).forEach(freeze);
  }
  return value;
}

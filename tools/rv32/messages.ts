/** The messages between core.ts and main.c, whose head gives the format. */

/** An object in XS. It is kept alive until it is forgotten. */
export interface Handle {
  readonly index: number;
}

/** Numbers are whole. An error is thrown on the other side. */
export type Value = undefined | number | string | Uint8Array | Handle | Error;

const [UNDEFINED, INTEGER, TEXT, BYTES, OBJECT, FAILURE] = [0, 1, 2, 3, 4, 5];

function words(...numbers: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(numbers).buffer);
}

/** At least one zero, which ends a text for C. */
function padding(length: number): number {
  return 4 - (length % 4);
}

function withData(tag: number, data: Uint8Array): Uint8Array[] {
  return [words(tag, data.length), data, new Uint8Array(padding(data.length))];
}

function parts(value: Value): Uint8Array[] {
  if (value === undefined) return [words(UNDEFINED, 0)];
  if (typeof value === "number") return [words(INTEGER, value)];
  if (typeof value === "string") return withData(TEXT, Buffer.from(value));
  if (value instanceof Uint8Array) return withData(BYTES, value);
  if (value instanceof Error) return withData(FAILURE, Buffer.from(value.message));
  return [words(OBJECT, value.index)];
}

export function encode(values: readonly Value[]): Buffer {
  const body = Buffer.concat(values.flatMap(parts));
  return Buffer.concat([words(body.length), body]);
}

/** `body` is a message without its length. */
export function decode(body: Buffer): Value[] {
  const values: Value[] = [];
  for (let at = 0; at < body.length;) {
    const tag = body.readInt32LE(at);
    const number = body.readInt32LE(at + 4);
    at += 8;
    if (tag === UNDEFINED) values.push(undefined);
    else if (tag === INTEGER) values.push(number);
    else if (tag === OBJECT) values.push({ index: number });
    else {
      const data = body.subarray(at, at + number);
      at += number + padding(number);
      if (tag === BYTES) values.push(Uint8Array.from(data));
      else values.push(tag === TEXT ? data.toString() : new Error(data.toString()));
    }
  }
  return values;
}

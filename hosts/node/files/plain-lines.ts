/** Reads a file of one strict JSON value a line, as a recorder writes it, without holding it. */
import { closeSync, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";

const CHUNK = 65_536;

/** Throws a SyntaxError at any other kind of line. */
export function* plainLines(path: string): Generator<unknown> {
  const file = openSync(path, "r");
  const bytes = Buffer.alloc(CHUNK);
  const decoder = new StringDecoder();
  let rest = "";
  try {
    for (let count = CHUNK; count > 0;) {
      count = readSync(file, bytes);
      const lines = (rest + decoder.write(bytes.subarray(0, count))).split("\n");
      rest = count > 0 ? (lines.pop() ?? "") : "";
      if (rest.length > CHUNK) throw new SyntaxError("this is no file of short lines");
      for (const line of lines.map((it) => it.trim())) if (line !== "") yield JSON.parse(line);
    }
  } finally {
    closeSync(file);
  }
}

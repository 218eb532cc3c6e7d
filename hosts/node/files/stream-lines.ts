/** Reads a long file of JSON lines in blocks, without holding it. */
import { closeSync, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { FileError } from "../../../modules/base/file-error.js";
import { InputError, TextError } from "../../shared/text/input-error.js";
import { parseJsonLines, readEach } from "../../shared/text/json.js";

const CHUNK = 65_536;
/** In characters: a file that cannot be cut within so many is not one of lines. */
const LONGEST_BLOCK = 16 * CHUNK;

/** The file may be sound, but has to be read whole: it is UTF-16, say, or one list. */
class NotStreamable extends Error {}

/** The text, cut before lines that begin with a brace. A value within another is indented. */
function* blocksOf(path: string): Generator<string> {
  const file = openSync(path, "r");
  const bytes = Buffer.alloc(CHUNK);
  const decoder = new StringDecoder();
  let rest = "";
  try {
    for (let count; (count = readSync(file, bytes)) > 0;) {
      rest += decoder.write(bytes.subarray(0, count));
      if (rest.length > LONGEST_BLOCK || /[\0\ufffd]/.test(rest)) throw new NotStreamable();
      const end = rest.lastIndexOf("\n{") + 1;
      if (goesOn(rest.slice(0, end))) throw new NotStreamable();
      if (end > 0) yield rest.slice(0, end);
      rest = rest.slice(end);
    }
    yield rest + decoder.end();
  } finally {
    closeSync(file);
  }
}

/** As a recorder writes them, which is many times quicker to read. */
function plainValues(block: string): unknown[] | undefined {
  try {
    return block.split("\n").flatMap((line) => (line.trim() === "" ? [] : [JSON.parse(line)]));
  } catch {
    return undefined;
  }
}

/** Whether a list, a key's value or a comment of several lines may go on in the next block. */
function goesOn(block: string): boolean {
  const isOpen = (start: string, end: string): boolean =>
    block.split(start).length > block.split(end).length;
  const end = block.trimEnd();
  return (
    (isOpen("[", "]") && !/\n\{[^\n]*\}$/.test(end)) || end.endsWith(":") || isOpen("/*", "*/")
  );
}

/** What `read` makes of each value. For a mistake, it throws those of that block by line. */
export function* streamLines<T>(path: string, read: (value: unknown) => T): Generator<T> {
  let linesBefore = 0;
  for (const block of blocksOf(path)) {
    try {
      yield* readBlock(block, path, read);
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      const moved = error.problems.map((it) => ({ ...it, line: it.line + linesBefore }));
      throw new TextError(path, moved);
    }
    linesBefore += block.match(/\r\n?|\n/g)?.length ?? 0;
  }
}

function readBlock<T>(block: string, path: string, read: (value: unknown) => T): T[] {
  const plain = plainValues(block);
  if (plain) {
    return plain.map((value, index) => {
      try {
        return read(value);
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        throw new TextError(path, error.problems.map(parseJsonLines(block, path)[index].locate));
      }
    });
  }
  try {
    return readEach(parseJsonLines(block, path), ({ value }) => read(value));
  } catch (error) {
    // To the reader of whole files, a block of comments alone is an empty file.
    if (error instanceof InputError && !(error instanceof TextError)) return [];
    throw error;
  }
}

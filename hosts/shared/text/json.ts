/** JSON as people write it, with comments and trailing commas, and the place of every value. */
import { createScanner, parseTree, type Node, type ParseError } from "jsonc-parser";
import {
  FileError,
  formatPath,
  type Path,
  type Problem,
} from "../../../modules/base/file-error.js";
import { quote } from "../../../modules/base/names.js";
import { InputError, TextError, type TextProblem } from "./input-error.js";
import { explain } from "./syntax.js";

/** A value from a file, which knows where its parts stand. */
export interface Json {
  readonly file: string;
  readonly value: unknown;
  /** The line that it begins on, from 1. */
  readonly line: number;
  /** A problem at its path, or at the nearest part of the path that exists. */
  locate(problem: Problem): TextProblem;
}

/** The parser recurses, and nothing that we read is nearly so deep. */
const DEEPEST = 64;

/** Strings and comments, to be skipped; then what is to be blanked. */
const BLANKS =
  /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))|(^[ \t]*(?:#|```).*|#[ \t].*|[^\S\n \t]|\u200b)/gm;

/** With spaces for odd spaces, `#` comments and code fences, so that each offset stays. */
export function blanked(text: string): string {
  return text.replace(BLANKS, (match, blank) => (blank ? " ".repeat(match.length) : match));
}

/** A file's text, blanked, with one kind of line end. */
class Source {
  readonly file: string;
  readonly text: string;
  readonly #lineStarts = [0];

  constructor(text: string, file: string) {
    this.file = file;
    this.text = blanked(text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"));
    for (const { index } of this.text.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
  }

  at(offset: number, message: string): TextProblem {
    const starts = this.#lineStarts;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - starts[low] + 1, message };
  }

  /** Where each top-level value starts and ends. Commas between them are passed over. */
  spans(): [number, number][] {
    const { text } = this;
    const scanner = createScanner(text);
    const spans: [number, number][] = [];
    const open: string[] = [];
    let previous = "";
    for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
      const offset = scanner.getTokenOffset();
      const token = text[offset];
      const isComment = token === "/" && "/*".includes(text[offset + 1]);
      // A comment without its end is an error: it would hide the rest of the file.
      if (token.trim() === "" || (isComment && !scanner.getTokenError())) continue;
      // Where no value can follow, a brace begins the next line: the last one lacks its own.
      if (token === "{" && text[offset - 1] === "\n" && open.at(-1) === "{" && previous !== ":") {
        open.length = 0;
      }
      previous = token;
      if (open.length === 0) {
        if (token === "," && spans.length > 0) continue;
        // The words of a line that is not JSON make one mistake, not one each.
        const last = spans.at(-1);
        const goesOn = last && !"{[".includes(token) && !text.slice(last[1], offset).includes("\n");
        if (!goesOn) spans.push([offset, offset]);
      }
      spans[spans.length - 1][1] = scanner.getPosition();
      if (token === "}" || token === "]") open.pop();
      else if ((token === "{" || token === "[") && open.push(token) > DEEPEST) {
        throw new TextError(this.file, [this.at(offset, `nested more than ${DEEPEST} deep`)]);
      }
    }
    if (spans.length === 0) throw new InputError(`${this.file}: the file is empty`);
    return spans;
  }

  /** The value between two offsets. What is wrong with it goes to `problems`. */
  parse(start: number, end: number, problems: TextProblem[]): Json | undefined {
    const text = this.text.slice(start, end);
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    // Later errors are mostly echoes of the first.
    if (errors.length > 0 || !tree) {
      const { offset, message } = explain(text, errors[0]);
      problems.push(this.at(start + offset, message));
      return undefined;
    }
    const value = valueOf(tree, (node, message) => {
      problems.push(this.at(start + node.offset, message));
    });
    return this.json(value, tree, start);
  }

  json(value: unknown, tree: Node, start: number): Json {
    // A trace has many thousands of lines: keep where the value is, and not its tree.
    const offset = start + tree.offset;
    const { length } = tree;
    return {
      file: this.file,
      value,
      line: this.at(offset, "").line,
      locate: ({ path, message }) => {
        const root = parseTree(this.text.slice(offset, offset + length));
        const where = path.length > 1 ? `${formatPath(path)}: ` : "";
        return this.at(offset + (root ? offsetOf(root, path) : 0), where + message);
      },
    };
  }
}

function valueOf(node: Node, fail: (node: Node, message: string) => void): unknown {
  const { type, children = [] } = node;
  if (type === "array") return children.map((child) => valueOf(child, fail));
  if (type !== "object") return node.value;
  const entries = new Map<string, unknown>();
  for (const { children: [key, value] = [] } of children) {
    if (entries.has(key.value)) fail(key, `the key ${quote(key.value)} is given twice; keep one`);
    entries.set(key.value, valueOf(value, fail));
  }
  return Object.fromEntries(entries);
}

/** A key's own offset stands for its value, since a problem may be with either. */
function offsetOf(root: Node, path: Path): number {
  let node: Node | undefined = root;
  let { offset } = root;
  for (const step of path) {
    const children: Node[] = node?.children ?? [];
    const child: Node | undefined =
      node?.type === "array"
        ? children[Number(step)]
        : children.find((property) => property.children?.[0].value === step);
    if (!child) break;
    offset = child.offset;
    node = child.type === "property" ? child.children?.[1] : child;
  }
  return offset;
}

/** A file of one JSON value. `file` is what errors call it. */
export function parseJson(text: string, file: string): Json {
  const source = new Source(text, file);
  const [[start]] = source.spans();
  const problems: TextProblem[] = [];
  const json = source.parse(start, source.text.length, problems);
  if (!json || problems.length > 0) throw new TextError(file, problems);
  return json;
}

/** A file of values one after another. A value may take several lines, and all may be in one list. */
export function parseJsonLines(text: string, file: string): Json[] {
  const source = new Source(text, file);
  const spans = source.spans();
  const problems: TextProblem[] = [];
  const values = spans.flatMap(([start, end]) => source.parse(start, end, problems) ?? []);
  if (problems.length > 0) throw new TextError(file, problems);

  const [{ value }] = values;
  if (values.length > 1 || !Array.isArray(value)) return values;
  const items = parseTree(source.text)?.children ?? [];
  return items.map((item, index) => source.json(value[index], item, 0));
}

/** Gives each value to `read`. The FileErrors that it throws become one error with their lines. */
export function readEach<T>(values: readonly Json[], read: (json: Json) => T): T[] {
  const problems: TextProblem[] = [];
  const results = values.flatMap((json) => {
    try {
      return [read(json)];
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      for (const problem of error.problems) problems.push(json.locate(problem));
      return [];
    }
  });
  if (problems.length > 0) throw new TextError(values[0].file, problems);
  return results;
}

/** As `readEach`, for one value: `readOne(parseJson(text, file), resolveBoard)`. */
export function readOne<T>(json: Json, read: (value: unknown) => T): T {
  return readEach([json], ({ value }) => read(value))[0];
}

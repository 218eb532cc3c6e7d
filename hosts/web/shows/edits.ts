/**
 * Changes to a sound JSON text whose lines end in line feeds. They touch nothing else, where the
 * parser's own `modify` would lay the neighbours out anew and drop their comments.
 */
import { findNodeAtLocation, type Node, parseTree, visit } from "jsonc-parser";
import type { Path } from "../../../modules/base/file-error.js";
import { blanked } from "../../shared/text/json.js";
import { format } from "./format.js";

/** The parser's own `stripComments` shifts what follows a line break. */
function withoutComments(text: string): string {
  let bare = "";
  const onComment = (offset: number, length: number): void => {
    bare += text.slice(bare.length, offset) + " ".repeat(length);
  };
  visit(text, { onComment });
  return bare + text.slice(bare.length);
}

/** A text, and its twin with spaces for comments, in which each offset means the same. */
class Source {
  readonly text: string;
  readonly bare: string;
  readonly #root: Node;

  constructor(text: string) {
    this.text = text;
    this.bare = withoutComments(blanked(text));
    this.#root = parseTree(this.bare, [], { allowTrailingComma: true }) as Node;
  }

  find(path: Path): Node | undefined {
    return findNodeAtLocation(this.#root, [...path]);
  }

  /** The offset of the comma that follows a member, if one does. */
  commaAfter(node: Node): number | undefined {
    const at = endOf(node) + this.bare.slice(endOf(node)).search(/\S/);
    return this.bare[at] === "," ? at : undefined;
  }

  /** What stands between the start of a line and this offset. */
  before(offset: number): string {
    return this.text.slice(this.text.slice(0, offset).lastIndexOf("\n") + 1, offset);
  }

  indentAt(offset: number): string {
    return this.before(offset).replace(/[^ \t].*/, "");
  }

  /** Where the line ends, if only comments lie between; else the offset itself. */
  pastComments(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    const rest = this.text.slice(offset, end);
    const endsThere = rest.lastIndexOf("/*") <= rest.lastIndexOf("*/");
    return end >= 0 && endsThere && this.bare.slice(offset, end).trim() === "" ? end : offset;
  }
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function splice(text: string, from: number, to: number, insert = ""): string {
  return text.slice(0, from) + insert + text.slice(to);
}

/** Adds a last member to a list or an object, laid out as the one before it is. */
function append(source: Source, parent: Node, key: string | undefined, value: unknown): string {
  const { text } = source;
  const member = (indent: string): string =>
    (key === undefined ? "" : `${JSON.stringify(key)}: `) + format(value, indent);
  const last = parent.children?.at(-1);
  if (!last) {
    const outer = source.indentAt(parent.offset);
    const inside = text.slice(parent.offset + 1, endOf(parent) - 1);
    const lines = `${inside.trimEnd()}\n${outer}  ${member(`${outer}  `)}\n${outer}`;
    return splice(text, parent.offset + 1, endOf(parent) - 1, lines);
  }
  const indent = source.indentAt(last.offset);
  if (source.before(last.offset) !== indent) {
    return splice(text, endOf(last), endOf(last), `, ${member(indent)}`);
  }
  const comma = source.commaAfter(last);
  const at = source.pastComments(comma === undefined ? endOf(last) : comma + 1);
  if (comma !== undefined) return splice(text, at, at, `\n${indent}${member(indent)},`);
  return splice(
    splice(text, at, at, `\n${indent}${member(indent)}`),
    endOf(last),
    endOf(last),
    ",",
  );
}

/** Takes a member out with its comma, and its line if nothing else stands there. */
function remove(source: Source, member: Node): string {
  const { offset } = member;
  const comma = source.commaAfter(member);
  const text = comma === undefined ? source.text : splice(source.text, comma, comma + 1);
  const indent = source.indentAt(offset);
  const begins = source.before(offset) === indent;
  const gap = text.slice(endOf(member)).search(/[^ \t]/);
  let cut: string;
  if (begins && text[endOf(member) + gap] === "\n") {
    cut = splice(text, offset - indent.length, endOf(member) + gap + 1);
  } else if (begins || comma !== undefined) cut = splice(text, offset, endOf(member) + gap);
  else cut = splice(text, text.slice(0, offset).replace(/[ \t]+$/, "").length, endOf(member));
  // Before a member that was the last, a comma would be left trailing.
  const previous = comma === undefined ? member.parent?.children?.at(-2) : undefined;
  const trailing = previous && source.commaAfter(previous);
  return trailing === undefined ? cut : splice(cut, trailing, trailing + 1);
}

/** Undefined removes what is there. A key that is new, or an index past the end, adds a member. */
export function setValue(text: string, path: Path, value: unknown): string {
  const source = new Source(text);
  const old = source.find(path);
  if (!old) {
    if (value === undefined) return text;
    const key = path[path.length - 1];
    const parent = source.find(path.slice(0, -1)) as Node;
    return append(source, parent, typeof key === "string" ? key : undefined, value);
  }
  if (value === undefined)
    return remove(source, old.parent?.type === "property" ? old.parent : old);
  return splice(text, old.offset, endOf(old), format(value, source.indentAt(old.offset)));
}

/** Sets several keys of the object at `path`. */
export function setKeys(text: string, path: Path, changes: object): string {
  return Object.entries(changes).reduce(
    (now, [key, value]) => setValue(now, [...path, key], value),
    text,
  );
}

export function renameKey(text: string, path: Path, name: string): string {
  const key = new Source(text).find(path)?.parent?.children?.[0] as Node;
  return splice(text, key.offset, endOf(key), JSON.stringify(name));
}

/** From 0. */
export function lineOf(text: string, path: Path): number {
  return text.slice(0, new Source(text).find(path)?.offset ?? 0).split("\n").length - 1;
}

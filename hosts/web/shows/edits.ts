/** Changes to a checked show's text. They touch nothing else, so comments and layout stay. */
import { createScanner, findNodeAtLocation, type Node, parseTree } from "jsonc-parser";

function stepsOf(text: string): Node {
  return findNodeAtLocation(parseTree(text) as Node, ["steps"]) as Node;
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function splice(text: string, from: number, to: number, insert = ""): string {
  return text.slice(0, from) + insert + text.slice(to);
}

function withoutCommaAfter(text: string, node: Node): string {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  const at = scanner.getTokenOffset();
  return text[at] === "," ? splice(text, at, at + 1) : text;
}

/** Sets a step's keys, and removes those that are undefined. */
export function changeStep(text: string, index: number, changes: object): string {
  return Object.entries(changes).reduce(
    (now, [key, value]) => setKey(now, index, key, value),
    text,
  );
}

function setKey(text: string, index: number, key: string, value: unknown): string {
  const step = findNodeAtLocation(stepsOf(text), [index]) as Node;
  const keys = step.children as Node[];
  const old = findNodeAtLocation(step, [key]);
  if (value === undefined) return old ? remove(text, keys, keys.indexOf(old.parent as Node)) : text;
  if (old) return splice(text, old.offset, endOf(old), JSON.stringify(value));
  const end = endOf(keys.at(-1) as Node);
  return splice(text, end, end, `, "${key}": ${JSON.stringify(value)}`);
}

export function addStep(text: string, step: object): string {
  const steps = stepsOf(text);
  const last = steps.children?.at(-1);
  const at = last ? endOf(last) : steps.offset + 1;
  const line = JSON.stringify(step, null, 1).replace(/\n */g, " ");
  return splice(text, at, at, `${last ? "," : ""}\n    ${line}`);
}

export function removeStep(text: string, index: number): string {
  return remove(text, stepsOf(text).children as Node[], index);
}

function remove(text: string, nodes: Node[], index: number): string {
  const node = nodes[index];
  const rest = withoutCommaAfter(text, node);
  const from = rest.slice(0, node.offset).replace(/\r?\n[ \t]*$/, "").length;
  // The line break may be what ends a comment, so it goes only if another follows.
  const alone = /^\r?\n/.test(rest.slice(endOf(node)));
  const cut = splice(rest, alone ? from : node.offset, endOf(node));
  // Before a node that was the last, a comma would be left trailing.
  return rest === text && index > 0 ? withoutCommaAfter(cut, nodes[index - 1]) : cut;
}

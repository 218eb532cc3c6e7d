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

export function setTime(text: string, index: number, key: "at" | "duration", ms: number): string {
  const step = findNodeAtLocation(stepsOf(text), [index]) as Node;
  const value = findNodeAtLocation(step, [key]);
  if (value) return splice(text, value.offset, endOf(value), String(ms));
  const end = endOf(step.children?.at(-1) as Node);
  return splice(text, end, end, `, "${key}": ${ms}`);
}

export function addStep(text: string, step: object): string {
  const steps = stepsOf(text);
  const last = steps.children?.at(-1);
  const at = last ? endOf(last) : steps.offset + 1;
  const line = JSON.stringify(step, null, 1).replace(/\n */g, " ");
  return splice(text, at, at, `${last ? "," : ""}\n    ${line}`);
}

export function removeStep(text: string, index: number): string {
  const steps = stepsOf(text).children as Node[];
  const step = steps[index];
  const rest = withoutCommaAfter(text, step);
  const from = rest.slice(0, step.offset).replace(/\r?\n[ \t]*$/, "").length;
  // The line break may be what ends a comment, so it goes only if another follows.
  const alone = /^\r?\n/.test(rest.slice(endOf(step)));
  const cut = splice(rest, alone ? from : step.offset, endOf(step));
  // Before a step that was the last, a comma would be left trailing.
  return rest === text && index > 0 ? withoutCommaAfter(cut, steps[index - 1]) : cut;
}

/** A command as the call that does the same in firmware. */
import type { Command } from "../../../client/browser.js";

const LONGEST_LINE = 72;

function literal(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const list = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const name = /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
      return (list ? "" : `${name}: `) + literal(item, inner);
    });
  const short = list ? `[${items.join(", ")}]` : `{ ${items.join(", ")} }`;
  if (indent.length + short.length <= LONGEST_LINE) return short;
  const long = `\n${items.map((item) => `${inner}${item},\n`).join("")}${indent}`;
  return list ? `[${long}]` : `{${long}}`;
}

export function typescriptOf({ cmd, ...fields }: Command): string {
  switch (cmd) {
    case "brightness":
      return `robot.brightness = ${literal(fields.value)};`;
    case "stop-show":
      return "robot.stopShow();";
    case "play":
    case "stop":
      return `robot.${cmd}(${literal(fields)});`;
    default:
      return `robot.${cmd}(${literal(fields.show ?? fields.name)});`;
  }
}

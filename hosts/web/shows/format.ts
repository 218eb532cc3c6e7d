/** JSON as the studio writes it: a line for each setting of a show and for each step. */

function isShow(value: unknown): boolean {
  return Array.isArray(Object(value).steps);
}

/** `indent` is that of the line on which the value begins. */
export function format(value: unknown, indent = "", spread = isShow(value)): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const list = Array.isArray(value);
  const inner = spread ? `${indent}  ` : indent;
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => {
      const text = format(member, inner, isShow(member) || (key === "steps" && isShow(value)));
      return list ? text : `${JSON.stringify(key)}: ${text}`;
    });
  const [open, close] = list ? "[]" : "{}";
  if (members.length === 0) return open + close;
  if (spread) return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${close}`;
  return list ? `[${members.join(", ")}]` : `{ ${members.join(", ")} }`;
}

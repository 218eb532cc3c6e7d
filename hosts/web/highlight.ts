import { element } from "./dom.js";

const TOKENS =
  /(?<key>"(?:[^"\\\n]|\\.)*"(?=\s*:)|\b[a-z]\w*(?=:))|(?<string>"(?:[^"\\\n]|\\.)*")|(?<comment>\/\/.*)|(?<number>-?\b\d[\d.]*|\b(?:true|false|null)\b)/g;

/** JSON, or a call in TypeScript, with its tokens coloured. */
export function highlight(code: string): DocumentFragment {
  const parts = new DocumentFragment();
  let done = 0;
  for (const { 0: token, index, groups = {} } of code.matchAll(TOKENS)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    parts.append(code.slice(done, index), element("span", { class: `token-${kind}` }, token));
    done = index + token.length;
  }
  parts.append(code.slice(done));
  return parts;
}

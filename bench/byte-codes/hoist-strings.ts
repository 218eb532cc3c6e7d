import ts from "typescript";

function isValue(node: ts.StringLiteral): boolean {
  const parent = node.parent as ts.Node & { name?: ts.Node };
  return parent.name !== node && !ts.isExpressionStatement(parent);
}

/**
 * Turns a script's string literals into constants. In a linked app a literal points into flash,
 * whereas xsnap copies it to a new chunk each time that it is reached. The instructions are the same.
 */
export function hoistStrings(script: string): string {
  const source = ts.createSourceFile("bundle.js", script, ts.ScriptTarget.Latest, true);
  const names = new Map<string, string>();
  let result = "";
  let copied = 0;
  const visit = (node: ts.Node): void => {
    if (!ts.isStringLiteral(node) || !isValue(node)) return ts.forEachChild(node, visit);
    if (!names.has(node.text)) names.set(node.text, `$text${names.size}`);
    result += script.slice(copied, node.getStart()) + names.get(node.text);
    copied = node.end;
  };
  visit(source);
  const constants = [...names].map(([text, name]) => `${name} = ${JSON.stringify(text)}`);
  return `(() => { "use strict"; const ${constants.join(", ")}; ${result}${script.slice(copied)} })()`;
}

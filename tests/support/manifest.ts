/** Reads manifests as mcconfig does, without the SDK, to tell what a build would link. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import ts from "typescript";

const list = (value) => (value === undefined ? [] : [value].flat());
const ours = (path) => !path.includes("$(");

/** Included manifests come first, and each only once. */
function sections(file, platform, seen = new Set()) {
  if (seen.has(file)) return [];
  seen.add(file);
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  const folder = dirname(file);
  const own = [manifest, manifest.platforms?.[platform] ?? manifest.platforms?.["..."] ?? {}];
  const includes = own.flatMap(({ include }) => list(include)).filter(ours);
  return [
    ...includes.flatMap((path) => sections(resolve(folder, path), platform, seen)),
    ...own.map((section) => ({ ...section, folder })),
  ];
}

function matches(pattern) {
  const wanted = basename(pattern);
  const found = readdirSync(dirname(pattern)).flatMap((file) => {
    const [, stem] = /^(?!manifest)(.*?)(\.d\.ts|\.ts|\.json)$/.exec(file) ?? [];
    return stem && (wanted === "*" || wanted === stem)
      ? [[stem, join(dirname(pattern), file)]]
      : [];
  });
  assert.ok(found.length > 0, `no module matches ${pattern}`);
  return found;
}

/** `modules` maps each linked module's name to its file. */
export function readManifest(file, platform) {
  const all = sections(resolve(file), platform);
  const entries = all.flatMap(({ modules = {}, folder }) =>
    Object.entries(modules).flatMap(([target, sources]) =>
      list(sources)
        .filter(ours)
        .flatMap((source) => matches(resolve(folder, source)))
        .map(([stem, path]) => [target.replace("*", stem), path]),
    ),
  );
  const excluded = entries.filter(([name]) => name === "~").map(([, path]) => path);
  const modules = new Map();
  const names = new Map();
  for (const [name, path] of entries) {
    if (excluded.includes(path) || path.endsWith(".d.ts")) continue;
    assert.equal(name, names.get(path) ?? name, `mcconfig gives ${path} only its first name`);
    assert.equal(path, modules.get(name) ?? path, `two files are named ${name}`);
    modules.set(name, path);
    names.set(path, name);
  }
  // A wildcard preloads JavaScript files only.
  const preload = all.flatMap(({ preload }) => list(preload)).filter((name) => !name.includes("*"));
  return { modules, preload };
}

const parsed = new Map();

function statementsOf(path) {
  if (!parsed.has(path)) {
    const text = path.endsWith(".ts") ? readFileSync(path, "utf8") : "";
    parsed.set(path, ts.createSourceFile(path, text, ts.ScriptTarget.Latest).statements);
  }
  return parsed.get(path).filter((statement) => {
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    return !isType && !statement.isTypeOnly && !statement.importClause?.isTypeOnly;
  });
}

/** Whether anything is left of a file once its types are gone. */
export function hasCode(path) {
  return statementsOf(path).length > 0;
}

/** The names of the modules that the module `name` imports when it runs. */
export function importsOf(name, path) {
  return statementsOf(path).flatMap(({ moduleSpecifier }) => {
    const specifier = moduleSpecifier?.text.replace(/\.js$/, "");
    if (specifier === undefined) return [];
    return specifier.startsWith(".") ? posix.join(posix.dirname(name), specifier) : specifier;
  });
}

/** The package as the type checker sees it. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { folderWith, ROOT } from "../support/command.js";
import { readReleased } from "./kept.js";

export const PACKAGE = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Each name that a program may import, with the source file behind it. */
export function entryPoints() {
  const entries = {};
  for (const [name, { default: built }] of Object.entries(PACKAGE.exports)) {
    if (!built) continue;
    const source = join(ROOT, built.replace("dist/", "").replace(/js$/, "ts"));
    entries[join("awlights", name)] = source;
    const chip = /drivers\/(\w+)/.exec(name)?.[1].toUpperCase();
    if (!chip) continue;
    entries[`embedded:peripheral/LED/${chip}`] = join(dirname(source), "ecma419.ts");
    const provider = join(dirname(source), "provider.ts");
    if (ts.sys.fileExists(provider)) entries[`embedded:io/provider/${chip}`] = provider;
  }
  return entries;
}

/** The programs of programs.txt, each of which stands under a line `//// name`. */
function releasedPrograms() {
  const [, ...parts] = readReleased("programs.txt").split(/^\/\/\/\/ (.*)\n/m);
  const files = {};
  for (let i = 0; i < parts.length; i += 2) files[`${parts[i]}.mts`] = parts[i + 1];
  return files;
}

let compiled;

/** One compilation serves every question, since it takes seconds. */
function compile() {
  if (compiled) return compiled;
  const files = releasedPrograms();
  const folder = folderWith(files);
  const roots = Object.keys(files).map((name) => join(folder, name));
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const entries = Object.entries(entryPoints());
  const paths = {
    "awlights/modules/*": [join(ROOT, "modules/*.ts")],
    ...Object.fromEntries(entries.map(([name, source]) => [name, [source]])),
  };
  const sources = [...entries.map(([, source]) => source), join(ROOT, "hosts/moddable.d.ts")];
  const program = ts.createProgram([...roots, ...sources], {
    ...options,
    ...{ noEmit: true, declaration: false, rootDir: undefined, paths },
    typeRoots: [join(ROOT, "node_modules/@types")],
  });
  compiled = { program, roots };
  return compiled;
}

export function typeErrors() {
  const { program, roots } = compile();
  return roots
    .map((root) => program.getSourceFile(root))
    .flatMap((file) => ts.getPreEmitDiagnostics(program, file))
    .map((it) => `${it.file?.fileName}: ${ts.flattenDiagnosticMessageText(it.messageText, " ")}`);
}

function isPublic({ name, declarations = [] }) {
  const isHidden = (declaration) =>
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === "internal") ||
    declaration.getSourceFile().fileName.includes("node_modules");
  return !/^(#|__|\d|prototype$)/.test(name) && !declarations.some(isHidden);
}

function describeExport(checker, exported) {
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const membersOf = (type) =>
    (type.isUnion() ? type.types : [type])
      .flatMap((one) => (one.isLiteral() ? one.value : namesIn(one)))
      .filter((name, i, all) => all.indexOf(name) === i)
      .sort();
  const namesIn = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map(({ name }) => name);
  return {
    ...(symbol.flags & ts.SymbolFlags.Type && {
      type: membersOf(checker.getDeclaredTypeOfSymbol(symbol)),
    }),
    ...(symbol.flags & ts.SymbolFlags.Value && {
      value: membersOf(checker.getTypeOfSymbol(symbol)),
    }),
  };
}

/** For each entry point, each export with its public members, as a type and as a value. */
export async function observeExports() {
  const { program } = compile();
  const checker = program.getTypeChecker();
  const found = {};
  for (const [name, source] of Object.entries(entryPoints())) {
    // Moddable's names import its Timer, so only the type checker can open them here.
    const loaded = name.startsWith("embedded:") ? {} : await import(source);
    const module = checker.getSymbolAtLocation(program.getSourceFile(source));
    for (const symbol of checker.getExportsOfModule(module)) {
      const loads = symbol.name in loaded ? typeof loaded[symbol.name] : undefined;
      found[`${symbol.name} from ${name}`] = { loads, ...describeExport(checker, symbol) };
    }
  }
  return found;
}

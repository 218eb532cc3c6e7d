/** Finds a project's module and runs it. Every mistake is an InputError with its place. */
import { existsSync } from "node:fs";
import { SourceMap, type SourceMapping } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { compileFunction } from "node:vm";
import { messageOf } from "../../../modules/base/check.js";
import { formatPath, type Problem } from "../../../modules/base/file-error.js";
import { defineProject, type Project } from "../../../project.js";
import * as api from "../../shared/project-api.js";
import { InputError } from "../../shared/text/input-error.js";
import type { Json } from "../../shared/text/json.js";
import { readJson, readText } from "../files/read-text.js";
import { type Bundle, bundle, fileOfInput, type OnFile, ownInputs } from "./bundle.js";

/** What stack traces call the joined script. */
const SCRIPT = "awlights-project";

/** The module that the nearest package.json names under "awlights", if it does. */
export function findProject(folder = resolve(".")): string | undefined {
  const file = relative(".", join(folder, "package.json"));
  if (!existsSync(file))
    return dirname(folder) === folder ? undefined : findProject(dirname(folder));
  if (!/"awlights"\s*:/.test(readText(file))) return undefined;
  const { awlights } = Object(readJson(file).value);
  if (awlights === undefined) return undefined;
  if (typeof awlights === "string") return relative(".", resolve(folder, awlights));
  throw new InputError(`${file}: "awlights" must name the project's module, such as "lights.ts"`);
}

export class LoadedProject {
  readonly entry: string;
  readonly bundle: Bundle;
  readonly project: Project;

  constructor(entry: string, bundled: Bundle) {
    this.entry = entry;
    this.bundle = bundled;
    try {
      const module = { exports: {} as { default?: Project } };
      const run = compileFunction(bundled.code, ["module", "awlights"], { filename: SCRIPT });
      run(module, api);
      const exported = module.exports.default;
      if (!exported) throw new Error("this module needs `export default defineProject({ ... })`");
      this.project = defineProject(exported);
    } catch (error) {
      throw this.blame(error);
    }
  }

  /** The module and all that it imports, from the working folder. */
  get files(): string[] {
    return ownInputs(this.bundle).map(fileOfInput);
  }

  /** What was thrown, at the line of the project that led to it. */
  blame(error: unknown): InputError {
    const frame = new RegExp(`${SCRIPT}:(\\d+):(\\d+)`).exec(String(Object(error).stack));
    const map = new SourceMap(JSON.parse(this.bundle.map));
    const at = (frame ? map.findEntry(Number(frame[1]) - 1, Number(frame[2]) - 1) : undefined) as
      SourceMapping | undefined;
    const place = at?.originalSource
      ? `${at.originalSource}:${at.originalLine + 1}:${at.originalColumn + 1}`
      : this.entry;
    return new InputError(`${place}: ${messageOf(error)}`);
  }

  /** For each line of the joined script, the `file:line` that it came from. */
  get places(): string[] {
    const map = new SourceMap(JSON.parse(this.bundle.map));
    return this.bundle.code.split("\n").map(({ length }, line) => {
      const at = map.findEntry(line, length) as SourceMapping;
      return at.originalSource ? `${at.originalSource}:${at.originalLine + 1}` : this.entry;
    });
  }

  /** The imported JSON file that holds this part of the project, if one does. */
  fileOf(value: unknown): Json | undefined {
    return this.bundle.data.find((json) => isDeepStrictEqual(json.value, value));
  }

  /** A problem whose path begins at the project, as `file:line:column: message`. */
  locate({ path, message }: Problem, label = ""): string {
    let value: unknown = this.project;
    for (const [index, step] of path.entries()) {
      value = Object(value)[step];
      const json = this.fileOf(value);
      if (!json) continue;
      const at = json.locate({ path: path.slice(index + 1), message });
      return `${json.file}:${at.line}:${at.column}: ${label}${at.message}`;
    }
    // Data that code makes has no place of its own. That of its name is the nearest.
    const text = readText(this.entry);
    let offset = Math.max(0, text.lastIndexOf("defineProject("));
    for (const name of path.slice(0, 2)) offset = Math.max(offset, text.indexOf(`${name}`, offset));
    const lines = text.slice(0, offset).split("\n");
    const place = `${this.entry}:${lines.length}:${lines[lines.length - 1].length + 1}`;
    return `${place}: ${label}${formatPath(path)}: ${message}`;
  }
}

/** The project that is named, or else that of the working folder, if it has one. */
export async function loadProject(
  entry = findProject(),
  onFile?: OnFile,
): Promise<LoadedProject | undefined> {
  if (entry === undefined) return undefined;
  onFile?.(resolve(entry));
  // For its plain words about a file that cannot be read.
  readText(entry);
  return new LoadedProject(entry, await bundle(entry, onFile));
}

/** Finds the files of a project that the studio may write. */
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type ShowsFile, withoutSchema } from "../../../modules/robot/shows/show.js";
import { DEFINITION_KINDS, shelfOf } from "../../../modules/robot/store/definition.js";
import type { Project } from "../../../project.js";
import type { DesignFile } from "../../shared/project-news.js";
import type { Json } from "../../shared/text/json.js";
import { readText } from "../files/read-text.js";
import type { LoadedProject } from "./load.js";

type Role = Pick<DesignFile, "kind" | "name">;

/** A design file as the project last loaded it. */
export interface OwnFile extends Omit<DesignFile, "text"> {
  readonly value: unknown;
}

/** That of the nearest package.json above the module, or else the module's own. */
export function folderOf(module: string): string {
  const own = dirname(module);
  for (let folder = own; ; folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return folder;
    if (folder === dirname(folder)) return own;
  }
}

/** Undefined for a file that is only borrowed: a package's, or one elsewhere, also behind a link. */
export function pathWithin(folder: string, file: string): string | undefined {
  if (!existsSync(file)) return undefined;
  const path = relative(folder, realpathSync(resolve(file)));
  const parts = path.split(sep);
  const borrowed = isAbsolute(path) || parts[0] === ".." || parts.includes("node_modules");
  return borrowed ? undefined : parts.join("/");
}

/** By what it holds, since the module may spread a file into others or give it any name. */
function roleOf({ file, value }: Json, project: Project): Role | undefined {
  const entries = Object.entries(withoutSchema(Object(value) as ShowsFile));
  const roles = DEFINITION_KINDS.flatMap((kind): Role[] => {
    const all = project[shelfOf(kind)];
    if (!all) return [];
    const shows = withoutSchema(all);
    const name = Object.keys(shows).find((it) => isDeepStrictEqual(shows[it], value));
    if (name !== undefined) return [{ kind, name }];
    if (entries.length === 0) {
      return isDeepStrictEqual(all, value) || basename(file).includes(kind) ? [{ kind }] : [];
    }
    return entries.some(([key, show]) => isDeepStrictEqual(shows[key], show)) ? [{ kind }] : [];
  });
  return roles.find(({ kind }) => basename(file).includes(kind)) ?? roles[0];
}

/** States first, then warnings and shows. */
export function ownFiles(loaded: LoadedProject, folder: string): OwnFile[] {
  const files = new Map<string, OwnFile>();
  for (const json of loaded.bundle.data) {
    const role = roleOf(json, loaded.project);
    const path = role && pathWithin(folder, json.file);
    if (role && path) files.set(path, { path, ...role, value: json.value });
  }
  const rank = ({ kind }: OwnFile): number => DEFINITION_KINDS.indexOf(kind);
  return [...files.values()].sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path));
}

/** As they are on disk now, with any mistakes. One that cannot be read is left out. */
export function withTexts(files: readonly OwnFile[], folder: string): DesignFile[] {
  return files.flatMap(({ path, kind, name }) => {
    try {
      return [{ path, kind, name, text: readText(join(folder, path)) }];
    } catch {
      return [];
    }
  });
}

/** Follows a project's imports with esbuild, and joins its files into one script. */
import { relative, resolve } from "node:path";
import type { BuildFailure, Message, Metafile, Plugin } from "esbuild";
import * as api from "../../shared/project-api.js";
import { InputError } from "../../shared/text/input-error.js";
import type { Json } from "../../shared/text/json.js";
import { readJson } from "../files/read-text.js";

export interface Bundle {
  /** CommonJS, which takes "awlights" from a variable named `awlights`. */
  readonly code: string;
  readonly map: string;
  /** By path from the working folder. */
  readonly inputs: Metafile["inputs"];
  readonly data: readonly Json[];
}

export type OnFile = (path: string) => void;

/** The project's own among `inputs`, in esbuild's order. */
export function ownInputs({ inputs }: Bundle): string[] {
  return Object.keys(inputs).filter((input) => !input.startsWith("firmware:"));
}

/** An input's name may go on with its import attributes. */
export function fileOfInput(input: string): string {
  return input.replace(/ with .*/, "");
}

function projectPlugin(data: Json[], onFile?: OnFile): Plugin {
  return {
    name: "awlights",
    setup(build) {
      build.onResolve({ filter: /^awlights$/ }, ({ path }) => ({ path, namespace: "firmware" }));
      build.onLoad({ filter: /./, namespace: "firmware" }, () => ({
        contents: `export const { ${Object.keys(api).join(", ")} } = awlights;`,
      }));
      build.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        onFile?.(path);
        if (!path.endsWith(".json")) return undefined;
        const json = readJson(relative(".", path));
        data.push(json);
        return { contents: JSON.stringify(json.value), loader: "json" };
      });
    },
  };
}

function describe({ text, location, detail }: Message): string {
  if (detail instanceof InputError) return detail.message;
  const place = location ? `${location.file}:${location.line}:${location.column + 1}: ` : "";
  const offered = `; on the robot, "awlights" has ${Object.keys(api).join(", ")}`;
  return place + text.replace(/in "firmware:awlights" (.*)/, `$1${offered}`);
}

/** `onFile` hears of each file that is read, also when an InputError follows. */
export async function bundle(entry: string, onFile?: OnFile): Promise<Bundle> {
  const { build } = await import("esbuild");
  const data: Json[] = [];
  try {
    const { outputFiles, metafile } = await build({
      absWorkingDir: process.cwd(),
      entryPoints: [resolve(entry)],
      outfile: "project.js",
      bundle: true,
      format: "cjs",
      // Neither Node's modules nor a browser's are on the robot.
      platform: "neutral",
      mainFields: ["module", "main"],
      target: "es2022",
      sourcemap: "external",
      metafile: true,
      write: false,
      logLevel: "silent",
      plugins: [projectPlugin(data, onFile)],
    });
    const [map, code] = outputFiles.map(({ text }) => text);
    return { code, map, inputs: metafile.inputs, data };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    throw new InputError(errors.map(describe).join("\n"));
  }
}

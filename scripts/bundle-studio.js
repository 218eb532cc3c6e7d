/** Bundles the studio page: into dist/ for the package, and in memory when run from the source. */
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const WEB = fileURLToPath(new URL("../hosts/web", import.meta.url));

/** Each file's bytes by its name. */
export async function bundleStudio() {
  const { outputFiles } = await build({
    absWorkingDir: WEB,
    entryPoints: [
      { in: "main.ts", out: "studio" },
      { in: "style/index.css", out: "studio" },
      "index.html",
      "icon.svg",
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    banner: { js: "/* awlights (MIT), with jsonc-parser (MIT, Copyright (c) Microsoft) */" },
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    outdir: join(WEB, "out"),
    write: false,
  });
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}

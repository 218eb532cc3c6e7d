/** Compiles the package into dist/. */
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import "./setup.js";

rmSync("dist", { recursive: true, force: true });
// `npm pack` runs this, and its standard output is the tarball's name.
const tsc = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"];
const { status } = spawnSync(process.execPath, tsc, { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync("dist/hosts/node/cli.js", 0o755);

// Only now, since it needs what setup.js installs.
const { bundleStudio } = await import("./bundle-studio.js");
mkdirSync("dist/hosts/web");
for (const [name, bytes] of await bundleStudio()) writeFileSync(`dist/hosts/web/${name}`, bytes);

/** Compiles the package into dist/. */
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import "./setup.js";

rmSync("dist", { recursive: true, force: true });
// `npm pack` runs this, and its standard output is the tarball's name.
const tsc = ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"];
const { status } = spawnSync(process.execPath, tsc, { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync("dist/hosts/node/cli.js", 0o755);

/** `node scripts/launch.js FILE ARGS`: sets up, then runs a TypeScript file from where the user is. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import "./setup.js";

const { register } = await import("tsx/esm/api");
register({ tsconfig: resolve("tsconfig.json") });

const file = resolve(process.argv[2]);
process.argv.splice(1, 2, file);
// npm runs scripts in the package's folder, and tells where it was called.
process.chdir(process.env.INIT_CWD ?? ".");
await import(pathToFileURL(file).href);

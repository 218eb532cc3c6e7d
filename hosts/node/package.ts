/** Where the package lies. Found by its name, since this file lies deeper once it is compiled. */
import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

export function folderOf(name: string): string {
  return dirname(require.resolve(`${name}/package.json`));
}

export const ROOT = folderOf("awlights");
export const PACKAGE: {
  version: string;
  files: string[];
  devDependencies: Record<string, string>;
  dependencies: Record<string, string>;
} = require("awlights/package.json");

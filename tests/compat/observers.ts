import { observeBoards, observeFiles } from "./files.js";
import { observeLines } from "./lines.js";
import { observeFlags, observeManifests, observePackage } from "./names.js";
import { observeExports } from "./types.js";

/** Each looks at one side of this checkout. What it saw in the release is in <name>.json. */
export const OBSERVERS = {
  package: observePackage,
  exports: observeExports,
  manifests: observeManifests,
  flags: observeFlags,
  lines: observeLines,
  boards: observeBoards,
  files: observeFiles,
};

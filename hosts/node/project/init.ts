/** `awlights init`: a small project that works. */
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { messageOf } from "../../../modules/base/check.js";
import { InputError } from "../../shared/text/input-error.js";
import { PACKAGE, ROOT } from "../package.js";

const TEMPLATE = join(ROOT, "template");
const TARBALL = `awlights-${PACKAGE.version}.tgz`;

const MANIFEST = {
  private: true,
  type: "module",
  awlights: "lights.ts",
  scripts: {
    start: "awlights run",
    studio: "awlights studio",
    check: "tsc && awlights check",
    test: "mocha",
    sim: "awlights sim",
    flash: "awlights flash",
  },
  dependencies: { awlights: `file:${TARBALL}` },
  devDependencies: {
    mocha: PACKAGE.devDependencies.mocha,
    typescript: PACKAGE.dependencies.typescript,
  },
};

/** npm would leave the second out of a package, so neither is in the template. */
const WRITTEN = {
  "package.json": `${JSON.stringify(MANIFEST, null, 2)}\n`,
  ".gitignore": "node_modules/\nbuild/\n",
};

function npm(command: string, cwd: string): boolean {
  const stdio = ["ignore", "ignore", "inherit"] as const;
  return (
    spawnSync(`npm ${command} --loglevel=error`, { cwd, shell: true, stdio: [...stdio] }).status ===
    0
  );
}

/** The project keeps this very package, so that it builds on any machine and in any year. */
function packInto(folder: string): void {
  const copy = mkdtempSync(join(tmpdir(), "awlights-"));
  try {
    const manifests = readdirSync(ROOT).filter((name) => /^(manifest|README|LICENSE)/.test(name));
    for (const name of [...PACKAGE.files.filter((it) => !it.includes("*")), ...manifests]) {
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    }
    // Without its scripts, which would build it again.
    writeFileSync(join(copy, "package.json"), JSON.stringify({ ...PACKAGE, scripts: {} }, null, 2));
    if (!npm("pack", copy)) throw new Error("npm pack failed");
    cpSync(join(copy, TARBALL), join(folder, TARBALL));
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

export function initCommand(folder: string, { install }: { install: boolean }): void {
  const names = [...readdirSync(TEMPLATE), ...Object.keys(WRITTEN), TARBALL];
  const taken = names.filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0) {
    throw new InputError(
      `${folder} already has ${taken.join(", ")}; nothing was written. Give a new folder.`,
    );
  }
  try {
    mkdirSync(folder, { recursive: true });
    packInto(folder);
    cpSync(TEMPLATE, folder, { recursive: true });
    for (const [name, text] of Object.entries(WRITTEN)) writeFileSync(join(folder, name), text);
  } catch (error) {
    throw new InputError(`${folder}: cannot write the project: ${messageOf(error)}`);
  }
  console.log(
    `Wrote a project in ${resolve(folder)}.${install ? " Installing its packages..." : ""}`,
  );
  if (install && !npm("install --prefer-offline --no-audit --no-fund", folder)) {
    throw new InputError(`The packages were not installed; run npm install in ${folder}.`);
  }
  console.log(`There, ${install ? "" : "after npm install, "}npm start runs the robot.`);
  console.log("The tutorial is node_modules/awlights/docs/tutorial.md.");
}

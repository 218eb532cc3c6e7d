/** Installs the packages that a fresh clone lacks. Plain JavaScript, since tsx is one of them. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

function read(...path) {
  const file = join(ROOT, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

const { dependencies, devDependencies, engines } = read("package.json");
const least = engines.node.replace(">=", "");
if (process.versions.node.localeCompare(least, "en", { numeric: true }) < 0) {
  console.error(`awlights needs Node ${least} or later; this is ${process.versions.node}.`);
  process.exit(2);
}

const { packages } = read("package-lock.json");
const installed = Object.keys({ ...dependencies, ...devDependencies }).every(
  (name) =>
    read("node_modules", name, "package.json")?.version ===
    (packages[`node_modules/${name}`]?.version ?? "unlocked"),
);

if (!installed) {
  console.error("Installing packages (once)...");
  // Standard input and output belong to the program that runs next.
  const { status } = spawnSync(
    "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error",
    { cwd: ROOT, shell: true, stdio: ["ignore", 2, 2] },
  );
  if (status !== 0) process.exit(status ?? 1);
}

/** For tests that need what a machine may lack. Such a test says so; in CI it fails. */
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { installXS, xsLacks } from "../../tools/xs/install.js";

interface Titled {
  fullTitle(): string;
}

/** Mocha's `this` in a test or a hook, which must then be a `function`, not an arrow. */
interface Context {
  readonly test?: { readonly type: string; readonly parent?: Titled } & Titled;
  skip(): never;
  timeout(ms: number): unknown;
}

/** Skips the test, or from `before` the suite, unless `present`. `what` reads "a C compiler". */
export function needs(context: Context, what: string, present: unknown): void {
  if (present) return;
  const ci = process.env.CI;
  if (ci && ci !== "false" && ci !== "0") throw new Error(`CI must have ${what}`);
  const skipped = context.test?.type === "hook" ? context.test.parent : context.test;
  console.error(`\n  skipped, for want of ${what}: ${skipped?.fullTitle()}`);
  context.skip();
}

/** The XS engine, which is compiled here on first need. */
export function needsXS(context: Context): void {
  const lack = xsLacks();
  needs(context, lack ?? "XS", lack === undefined);
  context.timeout(600_000);
  installXS();
}

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

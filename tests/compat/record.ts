/**
 * Records the fixtures: `npx tsx tests/compat/record.ts`, in a checkout of a release. Those in
 * tests/fixtures/released are of 0.1.0 (commit cd79bbb). Never record them to make a test pass.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { RELEASED } from "./kept.js";
import { OBSERVERS } from "./observers.js";
import { observePictures } from "./pictures.js";

for (const [name, observe] of Object.entries({ ...OBSERVERS, pictures: observePictures })) {
  const entries = Object.entries(await observe()).map(
    ([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`,
  );
  writeFileSync(join(RELEASED, `${name}.json`), `{\n${entries.join(",\n")}\n}\n`);
}

/** `npm run test:sdk`: what only the real SDK can tell. It takes several minutes. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { before, describe, it } from "mocha";
import { loadSetup } from "../../hosts/node/setup.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { writeApp } from "../../hosts/node/sdk/app.js";
import { PLATFORMS, readTarget } from "../../hosts/node/sdk/platform.js";
import { ESP32, findSDK, mcsimCommand, SIMULATOR, SYSTEM } from "../../hosts/node/sdk/sdk.js";
import { smallBoard } from "../support/board-file.js";
import { folderWith, installTarball, ROOT, writeFiles } from "../support/command.js";
import { readManifest } from "../support/manifest.js";
import { findProgram, needs } from "../support/needs.js";
import { watchSimulator } from "./mcsim.js";
import { buildApp } from "./sdk-build.js";

const NO_CHECK = "hosts/moddable/manifest-no-check.json";

const USER_APP = `
import { DRIVERS, resolveBoard, Robot } from "awlights";
import { EmulatedBoard } from "awlights/emulator";

export default function (): void {
  const board = resolveBoard({
    version: 1,
    buses: [{ sda: 21, scl: 22 }],
    chips: [{ name: "ring", kind: "AW20036", address: 0x3a }],
    leds: [{ chip: "ring", type: "rgb", count: 12 }],
  });
  const emulated = new EmulatedBoard(board);
  new Robot({ host: emulated.machine, drivers: DRIVERS, board }).state("idle");
  emulated.machine.run(1000);
  trace(emulated.totalCurrent(), " mA\\n");
}
`;

function chipsIn(linked) {
  return Object.keys(DRIVERS).filter((chip) => linked.join().includes(`/${chip.toLowerCase()}/`));
}

/** Also holds the reading of manifests that `npm test` relies on against mcconfig's own. */
function assertLinked(linked, manifest, platform) {
  const expected = [...readManifest(manifest, platform).modules.keys()];
  const ours = (names) => names.filter((name) => name.startsWith("awlights")).sort();
  assert.deepEqual(ours(linked), ours(expected));
}

describe("with the Moddable SDK", function () {
  this.timeout(3_600_000);
  let output;
  before(() => {
    findSDK();
    output = folderWith();
  });

  it("flash can read each of its ESP32 targets, and has one of each family", () => {
    for (const name of readdirSync(join(findSDK(), "build/devices/esp32/targets"))) {
      assert.match(readTarget(`esp32/${name}`, findSDK()).family, /^esp32/);
    }
    for (const [family, platform] of Object.entries(PLATFORMS)) {
      assert.deepEqual(readTarget(platform, findSDK()), { family, nativeUsb: false });
    }
  });

  describe("the ESP32's scripts type-check, preload and link without a warning:", () => {
    async function assertFirmware(manifest, chips, platform = ESP32) {
      const { linked, scripts } = await buildApp(manifest, platform, output);
      assertLinked(linked, manifest, "esp32");
      assert.deepEqual(chipsIn(linked), chips);
      assert.doesNotMatch(linked.join(), /emulator|wifi|socket|\bnet\b/);
      assert.ok(readFileSync(scripts, "utf8").includes("awlights/modules/control/control"));
    }

    it("the default robot", () => assertFirmware(join(ROOT, "manifest.json"), ["AW20036"]));

    it("the five-chip board, with a show", () => {
      const show = ["examples/shows/party.json"];
      const setup = loadSetup({ board: "boards/five-chips.json", show });
      const manifest = writeApp(join(output, "five-chips"), "esp32", setup);
      return assertFirmware(manifest, Object.keys(DRIVERS));
    });

    for (const [mcu, platform] of Object.entries(PLATFORMS).filter(([, it]) => it !== ESP32)) {
      it(`a board with "mcu": "${mcu}", for ${platform}`, () => {
        const board = resolveBoard(smallBoard({ mcu, uart: {} }));
        const manifest = writeApp(join(output, mcu), "esp32", { board, drivers: DRIVERS });
        return assertFirmware(manifest, ["AW20036"], platform);
      });
    }

    const apps = [...readdirSync("examples").map((name) => `examples/${name}`), "bench/device"]
      .map((folder) => join(ROOT, folder, "manifest.json"))
      .filter((manifest) => existsSync(manifest));
    for (const manifest of apps) {
      const name = basename(dirname(manifest));
      it(dirname(manifest).slice(ROOT.length + 1), async () => {
        const include = [manifest, join(ROOT, NO_CHECK)];
        const quick = writeFiles(join(output, name), { "manifest.json": { include } });
        const { linked } = await buildApp(join(quick, "manifest.json"), ESP32, output);
        assertLinked(linked, manifest, "esp32");
        if (!Object.hasOwn(DRIVERS, name.toUpperCase())) return;
        assert.deepEqual(chipsIn(linked), [name.toUpperCase()]);
        assert.doesNotMatch(linked.join(), /\/(engine|effects|robot|emulator)\//);
      });
    }
  });

  describe("the simulator", () => {
    let built = false;

    it("app builds without a warning", async () => {
      const { linked } = await buildApp(join(ROOT, "manifest.json"), SIMULATOR, output);
      assertLinked(linked, "manifest.json", SYSTEM);
      built = true;
    });

    it("starts it, and shows moving light", async function () {
      needs(this, "Linux with Xvfb", SYSTEM === "lin" && findProgram("Xvfb"));
      assert.ok(built, "the app did not build");
      await watchSimulator(...mcsimCommand(output, basename(ROOT)));
    });

    it("builds a user's app that includes the tarball's manifest", async () => {
      const include = ["manifest-library.json", NO_CHECK].map(
        (to) => `./node_modules/awlights/${to}`,
      );
      const folder = writeFiles(await installTarball(), {
        "main.ts": USER_APP,
        // Preloading makes the linker follow the app's own imports.
        "manifest.json": { include, modules: { "*": "./main" }, preload: "main" },
      });
      const { linked } = await buildApp(join(folder, "manifest.json"), SIMULATOR, output);
      assert.ok(linked.includes("awlights") && linked.includes("awlights/emulator"));
    });
  });
});

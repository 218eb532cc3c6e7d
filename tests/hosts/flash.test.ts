/** `flash` and `sim` against a stand-in SDK, whose tools only say how they were called. */
import assert from "node:assert/strict";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { before, describe, it } from "mocha";
import { smallBoard } from "../support/board-file.js";
import { execute, folderWith, ROOT, writeFiles } from "../support/command.js";
import { readManifest } from "../support/manifest.js";
import { needs } from "../support/needs.js";

const TOOLS = "build/bin/lin/release";
const TARGETS = "build/devices/esp32/targets";

/** Like the SDK's own, it fails for want of a port unless it is given one or can note its probe. */
const MCCONFIG = `#!/bin/sh
echo "mcconfig $* port=$UPLOAD_PORT tsc=$(command -v tsc)"
case "$*" in *"-t build"*) exit 0 ;; esac
[ -c "$UPLOAD_PORT" ] || echo found > "$MODDABLE/build/tmp/esp32/DEVICE_SCAN" || exit 1
exit \${STATUS:-0}`;

function standInSDK() {
  const family = (name, more = {}) => ({ build: { ESP32_SUBCLASS: name, ...more } });
  const sdk = folderWith({
    [`${TOOLS}/mcconfig`]: MCCONFIG,
    [`${TOOLS}/mcsim`]: '#!/bin/sh\necho "mcsim $*"',
    [`${TARGETS}/nodemcu/manifest.json`]: {},
    [`${TARGETS}/esp32s3/manifest.json`]: family("esp32s3"),
    [`${TARGETS}/esp32h2/manifest.json`]: family("esp32h2"),
    [`${TARGETS}/m5dial/manifest.json`]: family("esp32s3", { USE_USB: "2" }),
    [`${TARGETS}/saola_wroom/manifest.json`]: { ...family("esp32s2"), include: "./manifest.json" },
    [`${TARGETS}/saola_wrover/manifest.json`]: { include: "../saola_wroom/manifest.json" },
  });
  for (const tool of ["mcconfig", "mcsim"]) chmodSync(join(sdk, TOOLS, tool), 0o755);
  return sdk;
}

function script(name, args = [], env = {}) {
  const sdk = "MODDABLE" in env ? env.MODDABLE : standInSDK();
  return execute(process.execPath, ["scripts/launch.js", `scripts/${name}.ts`, ...args], {
    env: { MODDABLE: sdk, IDF_PATH: sdk, UPLOAD_PORT: undefined, ...env },
  });
}

function flashBoard(changes, ...args) {
  const folder = folderWith({ "board.json": smallBoard({ uart: {}, ...changes }) });
  return script("flash", ["--board", join(folder, "board.json"), ...args]);
}

function assertBuilt({ status, stdout, stderr }, flags, warning = /^$/) {
  assert.match(stderr, warning);
  assert.ok(stdout.includes(`\nmcconfig ${flags} -o `), stdout);
  assert.equal(status, 0);
}

/** The stand-in would have written to the output, had the build begun. */
function assertRefused({ status, stdout, stderr }, message) {
  assert.match(stderr, message);
  assert.deepEqual({ status, stdout }, { status: 2, stdout: "" });
}

describe("with a stand-in SDK", () => {
  before(function () {
    needs(this, "Linux", process.platform === "linux");
  });

  describe("npm run flash", () => {
    const S3_BUS = { buses: [{ sda: 8, scl: 9 }] };

    it("builds the chosen board with our tsc, and lets a fresh SDK probe for the port", async () => {
      const result = await script("flash", ["--board", "boards/five-chips.json"]);
      assertBuilt(result, "-m -p esp32/nodemcu");
      assert.match(result.stdout, /Commands: UART1, receive 16, transmit 17, 115200 baud/);
      assert.ok(result.stdout.includes(`tsc=${join(ROOT, "node_modules/.bin/tsc")}`));
      const [, manifest] = / (\S+) port=/.exec(result.stdout);
      assert.ok(
        readManifest(manifest, "esp32").modules.has("awlights/modules/drivers/aw9818/chip"),
      );
    });

    it("passes on a port, without writing in the SDK, and mcconfig's failure", async () => {
      const sdk = standInSDK();
      const env = { MODDABLE: sdk, STATUS: "3" };
      const { status, stdout } = await script("flash", ["--port", "/dev/null", "--debug"], env);
      assert.match(stdout, /^mcconfig -d -m .* port=\/dev\/null /m);
      assert.deepEqual([status, existsSync(join(sdk, "build/tmp"))], [3, false]);
    });

    it("warns of a port that is not there, and asks for one if it cannot probe", async () => {
      const absent = await script("flash", ["--port", join(folderWith(), "ttyUSB7")]);
      assertBuilt(absent, "-m -p esp32/nodemcu", /ttyUSB7 is not there/);
      const MODDABLE = writeFiles(standInSDK(), { "build/tmp": "a file is in the way" });
      assertRefused(await script("flash", [], { MODDABLE }), /Give --port DEVICE/);
    });

    it("picks the platform by the board's mcu, and builds port 1 in for port 2", async () => {
      const result = await flashBoard({ mcu: "esp32s3", ...S3_BUS, uart: { port: 2 } });
      assertBuilt(result, "-m -p esp32/esp32s3", /^\S+board.json:\d+:\d+: warning: uart.port: /);
      const [, manifest] = / (\S+) port=/.exec(result.stdout);
      assert.match(readFileSync(join(dirname(manifest), "setup.ts"), "utf8"), /"uart":\{"port":1,/);
    });

    it("refuses a platform of another family, and one that is none", async () => {
      const refuses = async (platform, message) =>
        assertRefused(await flashBoard({ mcu: "esp32s3" }, "--platform", platform), message);
      await refuses("esp32/saola_wrover", /"mcu" is esp32s3, but .* is for the esp32s2/);
      await refuses("esp32/m5dail", /no target esp32\/m5dail; did you mean esp32\/m5dial/);
      await refuses("esp32s3", /is no ESP32 target; .*esp32\/esp32s3/);
    });

    it("holds a board without mcu to the platform's pins", async () => {
      const s3 = ["--platform", "esp32/m5dial"];
      assertBuilt(await flashBoard(S3_BUS, ...s3), "-m -p esp32/m5dial");
      assertRefused(await script("flash", s3), /--board FILE[^]*22 does not exist on the ESP32-S3/);
      const h2 = await flashBoard({}, "--platform", "esp32/esp32h2");
      assertBuilt(h2, "-m -p esp32/esp32h2", /esp32h2's pins are not known/);
    });

    it("refuses port 0 in a debug build, and warns where the cable does not reach it", async () => {
      const board = { mcu: "esp32s3", uart: { port: 0 } };
      assertRefused(await flashBoard(board, "--debug"), /gives UART0 to xsbug/);
      const own = folderWith({
        "manifest.json": { include: `$(MODDABLE)/${TARGETS}/m5dial/manifest.json` },
      });
      const usb = await flashBoard(board, "--platform", `esp32:${own}`);
      assertBuilt(usb, `-m -p esp32:${own}`, /adapter on GPIO 44 and 43/);
    });
  });

  it("npm run sim only builds, and starts mcsim itself", async () => {
    const { status, stdout } = await script("sim");
    assert.match(stdout, /^mcconfig -m -p sim\/moddable_two -t build [^]*^mcsim .*mc\.so$/m);
    assert.equal(status, 0);
  });

  it("both say what to install, in the order that xs-dev needs", async () => {
    const [flash, sim, idf] = await Promise.all([
      script("flash", [], { MODDABLE: undefined }),
      script("sim", [], { MODDABLE: join(folderWith(), "gone") }),
      script("flash", [], { IDF_PATH: undefined }),
    ]);
    assertRefused(flash, /MODDABLE is not set[^]*setup --release 8.2.3[^]*setup --device esp32/);
    assertRefused(sim, /gone, which is not there[^]*xs-dev setup/);
    assertRefused(idf, /IDF_PATH is not set[^]*xs-dev setup --device esp32/);
  });
});

/** Which of the SDK's targets suits a board, and what chip a target is for. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../files/index.js";
import type { Mcu } from "../../../modules/base/board.js";
import { messageOf } from "../../../modules/base/check.js";
import { nearestName } from "../../../modules/base/names.js";
import { ESP32 } from "./sdk.js";

/** For each family, the target of Espressif's own development board, which links no Wi-Fi. */
export const PLATFORMS: Readonly<Record<Mcu, string>> = {
  esp32: ESP32,
  esp32s2: "esp32/saola_wroom",
  esp32s3: "esp32/esp32s3",
  esp32c3: "esp32/esp32c3",
  esp32c6: "esp32/esp32c6",
};

export interface Target {
  /** The SDK's name for the family, which may be one that a board file cannot name. */
  readonly family: string;
  /** Whether its cable goes to the chip's own USB port, and not through a bridge to UART0. */
  readonly nativeUsb: boolean;
}

type BuildVariables = Record<string, string | undefined>;

/** As in mcconfig, an included manifest's variables win, and each manifest counts once. */
function buildVariables(file: string, sdk: string, seen = new Set<string>()): BuildVariables {
  if (seen.has(file)) return {};
  seen.add(file);
  const { build, include = [] } = JSON.parse(readFileSync(file, "utf8")) as {
    build?: BuildVariables;
    include?: unknown;
  };
  const included = [include]
    .flat()
    .filter((path) => typeof path === "string")
    .map((path) => path.replace("$(MODDABLE)", sdk).replace("$(BUILD)", join(sdk, "build")))
    .filter((path) => !path.includes("$("))
    .map((path) => buildVariables(resolve(dirname(file), path), sdk, seen));
  return Object.assign({}, build, ...included);
}

function targetIn(folder: string, sdk: string): Target {
  try {
    const { ESP32_SUBCLASS = "esp32", USE_USB = "0" } = buildVariables(
      resolve(folder, "manifest.json"),
      sdk,
    );
    return { family: ESP32_SUBCLASS, nativeUsb: USE_USB !== "0" };
  } catch (error) {
    throw new InputError(`The target in ${folder} cannot be read: ${messageOf(error)}`);
  }
}

/** Without the SDK's own word, a name must do; nearly all tell their family. */
function targetNamed(name: string): Target {
  return { family: `esp32${/s2|s3|c3|c6|h2/.exec(name)?.[0] ?? ""}`, nativeUsb: false };
}

/** `platform` is "esp32", "esp32/NAME" or "esp32:FOLDER", as mcconfig takes it. */
export function readTarget(platform: string, sdk: string | undefined): Target {
  const [, separator, rest] = /^esp32(?:([/:])(.+))?$/i.exec(platform) ?? [];
  if (separator === ":") return targetIn(rest.replace(/^~/, homedir()), sdk ?? "");
  if (separator === undefined && platform.toLowerCase() !== "esp32") {
    const usual = Object.values(PLATFORMS).join(", ");
    throw new InputError(`--platform ${platform} is no ESP32 target; give one such as ${usual}`);
  }
  const name = rest?.toLowerCase() ?? "";
  const targets = join(sdk ?? "", "build/devices/esp32/targets");
  if (name === "" || !sdk || !existsSync(targets)) return targetNamed(name);
  const names = readdirSync(targets);
  if (names.includes(name)) return targetIn(join(targets, name), sdk);
  const nearest = nearestName(name, names);
  const cure = nearest ? `did you mean esp32/${nearest}?` : `the targets are in ${targets}`;
  throw new InputError(`The SDK has no target ${platform}; ${cure}`);
}

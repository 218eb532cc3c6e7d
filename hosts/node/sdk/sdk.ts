/** The user's Moddable SDK, found through MODDABLE. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError } from "../files/index.js";
import { folderOf } from "../package.js";

export const SIMULATOR = "sim/moddable_two";
export const ESP32 = "esp32/nodemcu";

/** The SDK's name for this computer. */
export const SYSTEM = { darwin: "mac", win32: "win" }[process.platform as string] ?? "lin";

const INSTALL = `
Install the Moddable SDK, then open a new terminal:
  npx xs-dev setup --release 8.2.3
  npx xs-dev setup --device esp32     (only for flashing)
To see the lights without it: npm start`;

/** The SDK's folder. Says what to install if there is none. */
export function findSDK(): string {
  const sdk = process.env.MODDABLE;
  if (!sdk) throw new InputError(`The Moddable SDK was not found: MODDABLE is not set.${INSTALL}`);
  if (!existsSync(sdk)) throw new InputError(`MODDABLE is ${sdk}, which is not there.${INSTALL}`);
  return sdk;
}

export function requireIDF(): void {
  const idf = process.env.IDF_PATH;
  if (idf && existsSync(idf)) return;
  const cause = idf ? `IDF_PATH is ${idf}, which is not there` : "IDF_PATH is not set";
  throw new InputError(`ESP-IDF was not found: ${cause}.
Install it, then open a new terminal:
  npx xs-dev setup --device esp32`);
}

/** mcconfig takes the tsc on PATH, and needs TypeScript 6: so ours comes first. */
export function sdkEnvironment(): NodeJS.ProcessEnv {
  const tools = join(findSDK(), "build/bin", SYSTEM, "release");
  const folders = [join(folderOf("typescript"), "../.bin"), tools, process.env.PATH];
  return { ...process.env, PATH: folders.join(delimiter) };
}

/** Runs mcconfig in the user's terminal, building into `output`. Returns its exit status. */
export function mcconfig(manifest: string, output: string, flags: readonly string[]): number {
  if (/\s/.test(manifest)) {
    throw new InputError(`The SDK's makefiles cannot build in a path with a space: ${output}`);
  }
  mkdirSync(output, { recursive: true });
  const { status, error } = spawnSync("mcconfig", [...flags, "-o", output, manifest], {
    env: sdkEnvironment(),
    stdio: "inherit",
    shell: SYSTEM === "win",
  });
  if (error) throw new InputError(`mcconfig was not found in ${findSDK()} or on PATH.${INSTALL}`);
  return status ?? 1;
}

/** The command that opens a release build of the app `name` in mcsim. */
export function mcsimCommand(output: string, name: string): [string, string[]] {
  const sdk = findSDK();
  const tools = join(sdk, "build/bin", SYSTEM, "release");
  const library = SYSTEM === "win" ? "mc.dll" : "mc.so";
  const app = join(output, "bin", SYSTEM, "moddable_two/release", name, library);
  const files = [join(sdk, "build/simulators"), app];
  if (SYSTEM === "mac") return ["open", ["-a", join(tools, "mcsim.app"), ...files]];
  return [join(tools, "mcsim"), files];
}

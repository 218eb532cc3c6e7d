import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports point one way: each folder of modules/ may import only those listed for it. */
const LAYERS = {
  base: [],
  bus: ["base"],
  drivers: ["base", "bus"],
  effects: ["base"],
  engine: ["base", "effects"],
  robot: ["base", "bus", "drivers", "effects", "engine"],
  control: ["base", "effects", "engine", "robot"],
  emulator: ["base"],
};

/** What Node, a browser or Moddable would offer. Firmware gets all of it from its host. */
const HOST_GLOBALS = [
  ...Object.keys({ ...globals.nodeBuiltin, ...globals.browser }),
  ...["device", "trace", "screen", "globalThis", "Date"],
];

function layerRules([layer, allowed]) {
  const barred = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    {
      regex: `(\\.\\./|awlights/modules/)(${[...barred, "hosts"].join("|")})/`,
      message: `${layer}/ may import only from: ${allowed.join(", ") || "itself"}.`,
    },
    {
      regex: "^(?!\\.|awlights/modules/|timer$)",
      message: "Firmware has no runtime dependency.",
    },
  ];
  return {
    files: [`modules/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...new Set(HOST_GLOBALS)],
    },
  };
}

export default defineConfig(
  { ignores: ["dist/", "build/", "coverage/", "**/node_modules/"] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    ignores: ["tests/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  Object.entries(LAYERS).map(layerRules),
);

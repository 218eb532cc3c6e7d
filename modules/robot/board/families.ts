/** The ESP32 families, by ESP-IDF's `soc_caps.h` and the GPIO tables of its programming guide. */
import type { Mcu } from "../../base/board.js";
import { freeze } from "../../base/freeze.js";
import type { Field } from "./field.js";

/** The first and the last GPIO of each run. */
export type PinRuns = readonly (readonly [number, number])[];

interface UartPins {
  readonly receive: number;
  readonly transmit: number;
}

export interface Family {
  /** As Espressif writes it. */
  readonly title: string;
  /** Without the C6's low-power one, which the SDK cannot use. */
  readonly i2cControllers: number;
  readonly gpios: PinRuns;
  readonly flash: PinRuns;
  readonly inputOnly: PinRuns;
  /** Free on most modules and not read at reset: what a message offers instead of a bad pin. */
  readonly plain: PinRuns;
  /** Pins that work, but that some modules or builds need; `use` follows "GPIO 19". */
  readonly contested: readonly { readonly pins: PinRuns; readonly use: string }[];
  /** Low at reset, it starts the bootloader instead of the firmware. */
  readonly bootPin: number;
  /** High at reset, it bars the bootloader. */
  readonly lowToFlashPin?: number;
  /** High at reset, it gives the flash 1.8 V. */
  readonly flashVoltagePin?: number;
  readonly uart0: UartPins;
  /** For a file that names no pins. */
  readonly usual: UartPins & { readonly sda: number; readonly scl: number };
}

const USB = "is a line of the chip's own USB port, which then stops working";

// prettier-ignore
export const FAMILIES: Readonly<Record<Mcu, Family>> = freeze({
  esp32: {
    title: "ESP32",
    i2cControllers: 2,
    gpios: [[0, 19], [21, 23], [25, 27], [32, 39]],
    flash: [[6, 11]],
    inputOnly: [[34, 39]],
    plain: [[4, 4], [13, 14], [16, 19], [21, 23], [25, 27], [32, 33]],
    contested: [],
    bootPin: 0,
    lowToFlashPin: 2,
    flashVoltagePin: 12,
    uart0: { receive: 3, transmit: 1 },
    usual: { sda: 21, scl: 22, receive: 16, transmit: 17 },
  },
  esp32s2: {
    title: "ESP32-S2",
    i2cControllers: 2,
    gpios: [[0, 21], [26, 46]],
    flash: [[26, 32]],
    inputOnly: [[46, 46]],
    plain: [[1, 18], [21, 21], [33, 42]],
    contested: [{ pins: [[19, 20]], use: USB }],
    bootPin: 0,
    lowToFlashPin: 46,
    flashVoltagePin: 45,
    uart0: { receive: 44, transmit: 43 },
    usual: { sda: 8, scl: 9, receive: 16, transmit: 17 },
  },
  esp32s3: {
    title: "ESP32-S3",
    i2cControllers: 2,
    gpios: [[0, 21], [26, 48]],
    flash: [[26, 32]],
    inputOnly: [],
    plain: [[1, 2], [4, 18], [21, 21], [38, 42], [47, 48]],
    contested: [
      { pins: [[19, 20]], use: USB },
      { pins: [[33, 37]], use: "is taken on modules with octal flash or PSRAM, such as the N16R8" },
    ],
    bootPin: 0,
    lowToFlashPin: 46,
    flashVoltagePin: 45,
    uart0: { receive: 44, transmit: 43 },
    usual: { sda: 8, scl: 9, receive: 16, transmit: 17 },
  },
  esp32c3: {
    title: "ESP32-C3",
    i2cControllers: 1,
    gpios: [[0, 21]],
    flash: [[12, 17]],
    inputOnly: [],
    plain: [[0, 1], [3, 7], [10, 10]],
    contested: [
      { pins: [[18, 19]], use: USB },
      { pins: [[11, 11]], use: "powers the flash, unless an eFuse has made it a GPIO" },
    ],
    bootPin: 9,
    uart0: { receive: 20, transmit: 21 },
    usual: { sda: 5, scl: 6, receive: 0, transmit: 1 },
  },
  esp32c6: {
    title: "ESP32-C6",
    i2cControllers: 1,
    gpios: [[0, 30]],
    flash: [[24, 30]],
    inputOnly: [],
    plain: [[0, 3], [6, 7], [18, 23]],
    contested: [{ pins: [[12, 13]], use: USB }],
    bootPin: 9,
    uart0: { receive: 17, transmit: 16 },
    usual: { sda: 6, scl: 7, receive: 0, transmit: 1 },
  },
});

export const MCUS = freeze(Object.keys(FAMILIES) as Mcu[]);

export function isAmong(pin: number, runs: PinRuns): boolean {
  return runs.some(([first, last]) => pin >= first && pin <= last);
}

/** Reads "esp32s3", or "ESP32-S3" as it stands on the module. */
export function readMcu(field: Field): Mcu | undefined {
  if (typeof field.value !== "string") return field.choice(MCUS);
  const letters = Array.from(field.value).filter((letter) => !"-_ ".includes(letter));
  return field.with(letters.join("")).choice(MCUS);
}

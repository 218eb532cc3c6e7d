/** The default robot, and one with matrices for eyes, which has two and a half times its LEDs. */
import a2 from "awlights/boards/a2";
import { freeze } from "awlights/modules/base/freeze";
import { AW20036Chip } from "awlights/modules/drivers/aw20036/chip";
import { AW20144Chip } from "awlights/modules/drivers/aw20144/chip";
import { resolveBoard } from "awlights/modules/robot/board/resolve";

const MATRIX_EYES = freeze({
  name: "matrix-eyes",
  uart: {},
  chips: [
    { name: "left-eye", kind: "AW20144", address: 0x20 },
    { name: "right-eye", kind: "AW20144", address: 0x21 },
    { name: "chest", kind: "AW20036", address: 0x38 },
    { name: "base", kind: "AW20036", address: 0x39 },
  ],
  leds: [{ chip: "left-eye" }, { chip: "right-eye" }, { chip: "chest" }, { chip: "base" }],
  zones: [
    { name: "left-eye", columns: 8 },
    { name: "right-eye", columns: 8 },
    { name: "chest", shape: "ring" },
    { name: "base" },
  ],
  groups: [{ name: "eyes", zones: ["left-eye", "right-eye"] }],
});

export const SETUPS = freeze(
  [freeze(a2), MATRIX_EYES].map((file) => ({
    board: resolveBoard(file),
    drivers: { AW20036: AW20036Chip, AW20144: AW20144Chip },
  })),
);

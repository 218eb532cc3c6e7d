/** The package's public surface, as "awlights". */
export type { Board } from "./base/board.js";
export type { Drivers } from "./base/chip.js";
export { FileError } from "./base/file-error.js";
export type { Host } from "./base/io.js";
export { BLACK, CLEAR, type Color, mix, rgb } from "./effects/color.js";
export type { Canvas, Effect } from "./effects/effect.js";
export { defineEffect } from "./effects/index.js";
export type {
  BrightnessRequest,
  Ending,
  PixelRequest,
  Playing,
  PlayRequest,
  StopRequest,
  UpdateRequest,
} from "./engine/types.js";
export { checkBoard, resolveBoard } from "./robot/board/resolve.js";
export { DRIVERS } from "./robot/drivers.js";
export type { RobotEvent } from "./robot/events.js";
export { type FadeOptions, Robot, type RobotOptions } from "./robot/robot.js";
export type { SelftestReport } from "./robot/selftest.js";
export type { StateOptions, WarnOptions } from "./robot/shows/director.js";
export type { Show } from "./robot/shows/show.js";
export type { Catalog, Status } from "./robot/status.js";
export type { DefinitionKind } from "./robot/store/definition.js";
export type { Inventory, SaveOptions } from "./robot/store/store.js";
export type { TypedRobot } from "./robot/typed.js";
export { defineProject, type Project } from "../project.js";
export { type Firmware, main, type MainOptions } from "../main.js";

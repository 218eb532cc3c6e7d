/** "awlights/emulator": an ESP32 and five kinds of chip on virtual time, for tests and previews. */
export { EmulatedBoard } from "./board.js";
export type { BoardFault, BoardSwitches, EmulatedBoardOptions, Overload } from "./board.js";
export { AW20036_SWITCHES, AW20036Model, type AW20036Switches } from "./chips/aw20036.js";
export { AW20144_SWITCHES, AW20144Model, type AW20144Switches } from "./chips/aw20144.js";
export { AW9106_SWITCHES, AW9106Model, type AW9106Switches } from "./chips/aw9106.js";
export { AW9523B_SWITCHES, AW9523BModel, type AW9523BSwitches } from "./chips/aw9523b.js";
export { AW9818_SWITCHES, AW9818Model, type AW9818Switches } from "./chips/aw9818.js";
export { type FaultKind, FAULTS } from "./chips/faults.js";
export type { ChipModel } from "./chips/model.js";
export { Machine, type MachineOptions, type Wiring } from "./machine.js";
export { Flash } from "./machine/flash.js";
export { Replay, type ReplayStep } from "./replay.js";
export type { TraceRecord } from "./trace.js";
export type { Violation } from "./violations.js";

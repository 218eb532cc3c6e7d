import type { ChipKind, ClockRole } from "./chip.js";

export type Mcu = "esp32" | "esp32s2" | "esp32s3" | "esp32c3" | "esp32c6";

/** A board file after checking: defaults filled in, names turned into indices. Plain JSON. */
export interface Board {
  readonly name: string;
  /** The family that the pins were checked for. Without it, the classic ESP32. */
  readonly mcu?: Mcu;
  readonly fps: number;
  /** The most that all LEDs together may draw, in mA on average. */
  readonly budget: number;
  readonly brightness: number;
  readonly precision: "full" | "fade";
  readonly buses: readonly BoardBus[];
  readonly chips: readonly BoardChip[];
  /** LEDs are numbered from 0 through all strips, in this order. */
  readonly strips: readonly Strip[];
  readonly zones: readonly Zone[];
  /** Always holds "all", whose zones cover each LED of any zone that does not stay out of it. */
  readonly groups: readonly Group[];
  readonly buttons: readonly Button[];
  readonly uart?: Uart;
  readonly watchdog?: BoardWatchdog;
}

export interface BoardBus {
  readonly data: number;
  readonly clock: number;
  readonly hz: number;
  /** In ms. */
  readonly timeout: number;
}

export interface BoardChip {
  readonly name: string;
  readonly kind: ChipKind;
  readonly bus: number;
  readonly address: number;
  /** The GPIO on HWEN, EN, SHDN or RSTN. Chips may share one. */
  readonly enable?: number;
  /** The GPIO on INTN. Chips may share one; a chip without is polled. */
  readonly interrupt?: number;
  readonly clock: ClockRole;
  /** For a follower, the index of its master. */
  readonly master?: number;
  readonly burst?: number;
  readonly rext?: number;
  readonly fullScale?: number;
}

/** LEDs of one type on one chip. */
export interface Strip {
  readonly chip: number;
  readonly type: "rgb" | "rgbw" | "single";
  /** `channels[colour][led]`. The colours are red, green, blue and white, or the only one. */
  readonly channels: readonly (readonly number[])[];
  /** The most that one die may take, in mA at the peak. With `ratings`, the highest of them. */
  readonly rating: number;
  /** The rating of each colour's die, where they differ. */
  readonly ratings?: readonly number[];
  /** For each colour, its share of its die's rating at full level. */
  readonly balance: readonly number[];
  /** How a single-colour LED looks, as 0xRRGGBB. Only pictures of the board use it. */
  readonly tint: number;
  /** The colour that an RGBW LED's white die gives, as 0xRRGGBB. Without it, pure white. */
  readonly white?: number;
}

export type Shape = "ring" | "line" | "matrix";

/** Among a zone's `leds`: a position without an LED. */
export const GAP = -1;

export interface Zone {
  readonly name: string;
  readonly shape: Shape;
  /** The LEDs as they lie: a ring clockwise from the top, a line from the left, a matrix by rows. */
  readonly leds: readonly number[];
  /** How many of `leds` lie in one row: all of them, but for a matrix. */
  readonly columns: number;
  /** For each of `leds`, the pixel that it shows. This is what reverses or mirrors a zone. */
  readonly pixels: readonly number[];
  /** The size of the picture that effects draw. */
  readonly width: number;
  readonly height: number;
  /** Where pictures of the board put the zone: its centre and its width, in any one unit. */
  readonly place: { readonly x: number; readonly y: number; readonly size: number };
  /** False for a zone that stays out of the group "all", and so out of the moods. */
  readonly inAll?: boolean;
}

export interface Group {
  readonly name: string;
  readonly zones: readonly number[];
}

/** As a button's `chip`: its `pin` is a GPIO of the microcontroller. */
export const NO_CHIP = -1;

/** As a line of the control protocol. */
export interface ButtonCommand {
  readonly cmd: string;
  readonly [key: string]: unknown;
}

export interface Button {
  readonly name: string;
  readonly chip: number;
  readonly pin: number;
  /** The pin's level while the button is pressed. */
  readonly active: 0 | 1;
  /** For how many ms after a change the contact may bounce. */
  readonly debounce?: number;
  /** After how many ms a press is a long one. Without it, none is. */
  readonly longPress?: number;
  readonly onPress?: ButtonCommand;
  readonly onRelease?: ButtonCommand;
  readonly onLongPress?: ButtonCommand;
}

export interface Uart {
  readonly port: number;
  readonly receive: number;
  readonly transmit: number;
  readonly baud: number;
}

/** Armed from the start: the warning `warn` is raised when no line has come for `timeout` ms. */
export interface BoardWatchdog {
  readonly timeout: number;
  readonly warn: string;
}

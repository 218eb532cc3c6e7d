import { type Board, type BoardChip, NO_CHIP, type Strip } from "../base/board.js";
import { checkInteger, checkName } from "../base/check.js";
import { hex } from "../base/names.js";
import { appearance, ratingOf } from "./appearance.js";
import { AW20036Model, type AW20036Switches } from "./chips/aw20036.js";
import { AW20144Model, type AW20144Switches } from "./chips/aw20144.js";
import { AW9106Model, type AW9106Switches } from "./chips/aw9106.js";
import { AW9523BModel, type AW9523BSwitches } from "./chips/aw9523b.js";
import { AW9818Model, type AW9818Switches } from "./chips/aw9818.js";
import { ExpanderModel } from "./chips/expander.js";
import type { FaultKind } from "./chips/faults.js";
import type { ChipModel } from "./chips/model.js";
import { TOLERANCE_MA } from "./chips/peak-limit.js";
import { Machine, type MachineOptions } from "./machine.js";
import { pinNames } from "./trace.js";
import type { Violation } from "./violations.js";

/** For each kind of chip, the switches of all its models. */
export interface BoardSwitches {
  readonly AW20036?: AW20036Switches;
  readonly AW20144?: AW20144Switches;
  readonly AW9818?: AW9818Switches;
  readonly AW9523B?: AW9523BSwitches;
  readonly AW9106?: AW9106Switches;
}

export interface EmulatedBoardOptions extends MachineOptions {
  readonly switches?: BoardSwitches;
  /** Chips that are missing until `plugIn`, by name or index. */
  readonly absent?: readonly (string | number)[];
  /** Enable pins that a resistor has held high since long before. */
  readonly high?: readonly number[];
}

export interface BoardFault {
  readonly fault: FaultKind;
  readonly address: number;
  /** Needed only where the address is on more than one bus. */
  readonly bus?: number;
  /** In ms. Without it, a fault that lasts does not end. */
  readonly for?: number;
}

/** The highest peak current that a die has had, where that is above its rating. In mA. */
export interface Overload {
  readonly led: number;
  readonly color: number;
  readonly peak: number;
  readonly rating: number;
}

interface Led {
  readonly strip: Strip;
  /** One for each colour. */
  readonly channels: readonly number[];
}

/** A machine with the chips, LEDs and buttons of a board. */
export class EmulatedBoard {
  readonly board: Board;
  /** The host to run the firmware on. */
  readonly machine: Machine;
  /** In the board's order. */
  readonly chips: readonly ChipModel[];
  readonly #leds: readonly Led[];
  readonly #overloads = new Map<string, Overload>();

  constructor(board: Board, options: EmulatedBoardOptions = {}) {
    const { switches = {}, absent = [], high = [], ...machineOptions } = options;
    this.board = board;
    const defaults = { mcu: board.mcu, pinNames: pinNames(board) };
    const machine = (this.machine = new Machine({ ...defaults, ...machineOptions }));
    this.#leds = board.strips.flatMap((strip) =>
      strip.channels[0].map((_, n) => ({ strip, channels: strip.channels.map((all) => all[n]) })),
    );
    for (const { data, clock } of board.buses) machine.bus(data, clock);
    for (const pin of high) machine.drive(pin, 1);
    this.chips = board.chips.map((chip, index) => {
      const strips = board.strips.filter((strip) => strip.chip === index);
      const channels = strips.flatMap((strip) => strip.channels.flat());
      const { data, clock } = board.buses[chip.bus];
      return machine.attach(makeModel(chip, channels, switches), {
        data,
        clock,
        enable: chip.enable,
        interrupt: chip.interrupt,
        clockLine: chip.master ?? index,
      });
    });
    board.buttons.forEach((_, index) => this.press(index, false));
    for (const chip of absent) this.unplug(chip);
  }

  get violations(): Violation[] {
    return this.machine.violations;
  }

  get unavoidable(): Violation[] {
    return this.machine.unavoidable;
  }

  /** LEDs are numbered from 0 through all strips. */
  get ledCount(): number {
    return this.#leds.length;
  }

  /** Starts a fault now. For a later one, call this from `machine.at`. */
  fault({ fault, address, bus, for: ms }: BoardFault): void {
    const found = this.chips.filter(
      (chip, i) =>
        chip.address === address && (bus === undefined || this.board.chips[i].bus === bus),
    );
    if (found.length > 1)
      throw new RangeError(`${hex(address)} is on more than one bus; give "bus"`);
    if (found.length === 0) {
      const where = bus === undefined ? "the board" : `bus ${bus}`;
      throw new RangeError(`${where} has no chip at ${hex(address)}`);
    }
    found[0].fault(fault, ms);
  }

  /** Takes a chip off the board, by name or index. */
  unplug(chip: string | number): void {
    this.chips[indexIn("chip", chip, this.board.chips)].powered = false;
  }

  /** Puts it back, in its power-on state. */
  plugIn(chip: string | number): void {
    this.chips[indexIn("chip", chip, this.board.chips)].powered = true;
  }

  /** Presses or releases a button, by name or index. */
  press(button: string | number, down: boolean): void {
    const { chip, pin, active } = this.board.buttons[indexIn("button", button, this.board.buttons)];
    const level = down === (active === 1) ? 1 : 0;
    if (chip === NO_CHIP) return this.machine.drive(pin, level);
    const model = this.chips[chip];
    if (!(model instanceof ExpanderModel))
      throw new RangeError(`an ${model.facts.kind} has no inputs`);
    model.drive(pin, level);
  }

  /** The average current of each colour of an LED, in mA: red, green, blue, white, or the one. */
  ledCurrents(led: number): number[] {
    const { strip, channels } = this.#led(led);
    const currents = this.#currents(strip.chip);
    return channels.map((channel) => currents[channel]);
  }

  /** How an LED looks, as 0xRRGGBB. */
  ledColor(led: number): number {
    const { strip } = this.#led(led);
    return appearance(strip, this.ledCurrents(led), this.chips[strip.chip].duty);
  }

  /** `ledColor` of every LED, at far less cost. */
  ledColors(): number[] {
    const currents = this.chips.map((_, chip) => this.#currents(chip));
    const duties = this.chips.map((chip) => chip.duty);
    return this.#leds.map(({ strip, channels }) => {
      const own = channels.map((channel) => currents[strip.chip][channel]);
      return appearance(strip, own, duties[strip.chip]);
    });
  }

  /** What all LEDs together draw on average, in mA. */
  totalCurrent(): number {
    const currents = this.chips.map((_, chip) => this.#currents(chip));
    let total = 0;
    for (const { strip, channels } of this.#leds) {
      for (const channel of channels) total += currents[strip.chip][channel];
    }
    return total;
  }

  /** From now on, looks for overloads after every written byte. It is slow, and takes `onWrite`. */
  watchPeaks(): void {
    this.chips.forEach((chip, index) => (chip.onWrite = () => this.#notePeaks(index)));
  }

  /** The dies that are above their rating now, or were at an earlier look. */
  overloads(): Overload[] {
    this.chips.forEach((_, index) => this.#notePeaks(index));
    return [...this.#overloads.values()];
  }

  #led(led: number): Led {
    return this.#leds[checkInteger("led", led, 0, this.#leds.length - 1)];
  }

  #currents(index: number): number[] {
    const chip = this.chips[index];
    return chip.powered ? chip.currents() : new Array<number>(chip.facts.channels).fill(0);
  }

  #notePeaks(chip: number): void {
    if (!this.chips[chip].powered) return;
    const peaks = this.chips[chip].peaks();
    this.#leds.forEach(({ strip, channels }, led) => {
      if (strip.chip !== chip) return;
      channels.forEach((channel, color) => {
        const rating = ratingOf(strip, color);
        const peak = peaks[channel];
        if (peak <= rating + TOLERANCE_MA) return;
        const key = `${led}/${color}`;
        if (peak <= (this.#overloads.get(key)?.peak ?? 0)) return;
        this.#overloads.set(key, { led, color, peak, rating });
      });
    });
  }
}

function indexIn(what: string, key: string | number, items: readonly { name: string }[]): number {
  if (typeof key === "number") return checkInteger(what, key, 0, items.length - 1);
  const names = items.map(({ name }) => name);
  return names.indexOf(checkName(what, key, names));
}

/** LEDs on an expander are taken to have no resistor, which is the harder case. */
function makeModel(chip: BoardChip, leds: number[], switches: BoardSwitches): ChipModel {
  const { address, rext, fullScale } = chip;
  switch (chip.kind) {
    case "AW20036":
      return new AW20036Model({ address, ...switches.AW20036 });
    case "AW20144":
      return new AW20144Model({ address, rext, ...switches.AW20144 });
    case "AW9818":
      return new AW9818Model({ address, ...switches.AW9818 });
    case "AW9523B":
      return new AW9523BModel({ address, leds, ...switches.AW9523B });
    case "AW9106":
      return new AW9106Model({ address, leds, fullScale, ...switches.AW9106 });
  }
}

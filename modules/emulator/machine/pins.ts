import type { Mcu } from "../../base/board.js";
import { checkChoice } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import type { Digital, DigitalClass, DigitalOptions } from "../../base/io.js";

const Mode = Object.freeze({
  Input: 0,
  InputPullUp: 1,
  InputPullDown: 2,
  InputPullUpDown: 3,
  Output: 8,
  OutputOpenDrain: 9,
});
const RISING = 1;
const FALLING = 2;
/** No board file can name a pin from here on, so a host may put a port of its own there. */
const FIRST_SPARE = 100;

interface Gpios {
  readonly last: number;
  readonly missing: readonly number[];
  /** From this pin on, a GPIO has neither a driver nor a pull-up. */
  readonly firstInputOnly: number;
}

/** ESP-IDF's masks of valid pins, which the SDK's port goes by. */
const GPIOS: Readonly<Record<Mcu, Gpios>> = freeze({
  esp32: { last: 39, missing: [24, 28, 29, 30, 31], firstInputOnly: 34 },
  esp32s2: { last: 46, missing: [22, 23, 24, 25], firstInputOnly: 46 },
  esp32s3: { last: 48, missing: [22, 23, 24, 25], firstInputOnly: Infinity },
  esp32c3: { last: 21, missing: [], firstInputOnly: Infinity },
  esp32c6: { last: 30, missing: [], firstInputOnly: Infinity },
});

export type MachineDigital = DigitalClass & typeof Mode;

/** One GPIO and the wire on it. Whoever pulls it low wins. */
export class Line {
  level = 0;
  /** The chips whose enable pin is on this wire. */
  readonly enables: { setEnable(high: boolean): void; settle(): void }[] = [];
  /** How many chips hold it low with their INTN. */
  sinks = 0;
  /** Whether the board has a resistor to the supply on it, as every INTN needs. */
  resistor = false;
  /** Whether the microcontroller's own pull-up is on. */
  pullUp = false;
  output: number | undefined;
  outside: number | undefined;
  /** The edges that set `pending`. */
  edges = 0;
  pending = false;
  onEdge: (() => void) | undefined;

  settle(): void {
    const low = this.sinks > 0 || this.output === 0 || this.outside === 0;
    const high = this.output === 1 || this.outside === 1 || this.resistor || this.pullUp;
    const level = high && !low ? 1 : 0;
    if (level === this.level) return;
    this.level = level;
    if (this.edges & (level ? RISING : FALLING)) this.pending = true;
    // In two passes, so that a master and its followers stop in the same instant.
    for (const chip of this.enables) chip.setEnable(level === 1);
    for (const chip of this.enables) chip.settle();
  }
}

/** The GPIOs of an ESP32, and its `Digital` class. */
export class Pins {
  readonly Digital: MachineDigital;
  readonly mcu: Mcu | undefined;
  /** Open `Digital` instances. */
  count = 0;
  readonly #lines = new Map<number, Line>();
  readonly #taken = new Set<number>();
  readonly #watched: Line[] = [];
  readonly #gpios: Gpios;

  /** Without `mcu`, `Digital` is the classic ESP32's, and a bus or a UART may be on any pins. */
  constructor(onOutput: (pin: number, level: number) => void, mcu?: Mcu) {
    if (mcu !== undefined) checkChoice("mcu", mcu, Object.keys(GPIOS));
    this.mcu = mcu;
    this.#gpios = GPIOS[mcu ?? "esp32"];
    this.Digital = digitalClass(this, this.#watched, onOutput);
  }

  exists(pin: number): boolean {
    const { last, missing } = this.#gpios;
    return Number.isInteger(pin) && pin >= 0 && pin <= last && !missing.includes(pin);
  }

  isInputOnly(pin: number): boolean {
    return pin >= this.#gpios.firstInputOnly;
  }

  line(pin: number): Line {
    let line = this.#lines.get(pin);
    if (line === undefined) this.#lines.set(pin, (line = new Line()));
    return line;
  }

  /** Takes all of `pins` or none. */
  take(pins: readonly number[]): void {
    pins.forEach((pin, index) => {
      if (this.mcu && pin < FIRST_SPARE && !this.exists(pin)) {
        throw new Error(`the ${this.mcu} has no pin ${pin}`);
      }
      if (this.#taken.has(pin) || pins.indexOf(pin) < index) throw new Error(`pin ${pin} in use`);
    });
    for (const pin of pins) this.#taken.add(pin);
  }

  free(pins: readonly number[]): void {
    for (const pin of pins) this.#taken.delete(pin);
  }

  /** Reports one line's edges, all in one call as on the device. False if there was none. */
  deliver(): boolean {
    for (const line of this.#watched) {
      if (!line.pending) continue;
      line.pending = false;
      line.onEdge?.();
      return true;
    }
    return false;
  }
}

function digitalClass(
  pins: Pins,
  watched: Line[],
  onOutput: (pin: number, level: number) => void,
): MachineDigital {
  class MachinePin implements Digital {
    readonly #pin: number;
    readonly #mode: number;
    #line: Line | undefined;
    #written: number | undefined;

    constructor({ pin, mode, edge = 0, initialValue = 0, onReadable }: DigitalOptions) {
      if (!pins.exists(pin)) throw new Error("invalid pin");
      if (!Object.values<number>(Mode).includes(mode)) throw new RangeError("invalid mode");
      const output = mode >= Mode.Output;
      if (output && pins.isInputOnly(pin)) throw new RangeError(`pin ${pin} is input only`);
      if (onReadable && output) throw new RangeError("invalid mode");
      if (onReadable && !(edge & (RISING | FALLING))) throw new RangeError("invalid edges");
      pins.take([pin]);
      pins.count++;
      this.#pin = pin;
      this.#mode = mode;
      const line = (this.#line = pins.line(pin));
      line.pullUp = mode === Mode.InputPullUp && !pins.isInputOnly(pin);
      line.output = undefined;
      if (output) this.write(initialValue);
      line.settle();
      if (onReadable) {
        line.edges = edge;
        line.onEdge = () => onReadable.call(this);
        watched.push(line);
      }
    }

    read(): number {
      const line = this.#open();
      if (this.#mode >= Mode.Output) throw new Error("can't read output");
      return line.level;
    }

    write(value: number): void {
      const line = this.#open();
      if (this.#mode < Mode.Output) throw new Error("can't write input");
      const level = value ? 1 : 0;
      if (level === this.#written) return;
      this.#written = level;
      onOutput(this.#pin, level);
      line.output = level && this.#mode === Mode.OutputOpenDrain ? undefined : level;
      line.settle();
    }

    /** The ESP32 leaves a closed pin on its weak pull-up, so an enable pin ends up high. */
    close(): void {
      const line = this.#line;
      if (line === undefined) return;
      this.#line = undefined;
      pins.free([this.#pin]);
      pins.count--;
      if (line.onEdge) watched.splice(watched.indexOf(line), 1);
      line.edges = 0;
      line.pending = false;
      line.onEdge = undefined;
      if (this.#written === 0) onOutput(this.#pin, 1);
      line.output = undefined;
      line.pullUp = !pins.isInputOnly(this.#pin);
      line.settle();
    }

    #open(): Line {
      if (this.#line === undefined) throw new SyntaxError(`pin ${this.#pin} is closed`);
      return this.#line;
    }
  }
  return Object.assign(MachinePin, Mode, { Rising: RISING, Falling: FALLING });
}

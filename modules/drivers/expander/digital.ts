/** ECMA-419's Digital and DigitalBank on expander pins. They follow Moddable's ESP32 port. */
import { checkCallback, checkInteger, checkObject, refuse } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import { pick } from "../../bus/options.js";
import type { Claim, Pins } from "./pins.js";

interface CommonOptions<Self> {
  /** `Input`, `Output` or `OutputOpenDrain`. The chips have no pull resistors. */
  readonly mode: number;
  /** Inverts values and edges. */
  readonly activeLow?: boolean;
  /** What an output shows first. The default is 0. */
  readonly initialValue?: number;
  /** `triggered` has bit n set if pin n has had one of its edges. */
  readonly onReadable?: ((this: Self, triggered: number) => void) | null;
  readonly format?: "number";
  readonly target?: unknown;
}

export interface ExpanderBankOptions extends CommonOptions<DigitalBank> {
  /** Bit n is pin n, here and in the values that are read and written. */
  readonly pins: number;
  readonly rises?: number;
  readonly falls?: number;
  /** There is only bank 0. */
  readonly bank?: number;
}

export interface ExpanderDigitalOptions extends CommonOptions<Digital> {
  readonly pin: number;
  /** `Rising`, `Falling` or their sum. */
  readonly edge?: number;
}

/** What a `Digital` hands on to its bank as it is. */
const SHARED_KEYS = freeze(["mode", "activeLow", "onReadable", "format", "target"] as const);

function checkMode(mode: unknown): number {
  const { Input, InputPullUp, InputPullDown, InputPullUpDown, Output, OutputOpenDrain } =
    DigitalBank;
  if (mode === Input || mode === Output || mode === OutputOpenDrain) return mode;
  if (mode === InputPullUp || mode === InputPullDown || mode === InputPullUpDown) {
    throw new RangeError("the chip has no pull resistors; use the mode Input, and fit a resistor");
  }
  return refuse("mode", "Input, Output or OutputOpenDrain", mode);
}

function checkFormat(format: unknown): void {
  if (format !== "number") refuse("format", '"number"', format);
}

/** Unknown options are ignored, as the host does, so that its callers work unchanged. */
export class DigitalBank {
  static readonly Input = 0;
  static readonly InputPullUp = 1;
  static readonly InputPullDown = 2;
  static readonly InputPullUpDown = 3;
  static readonly Output = 8;
  static readonly OutputOpenDrain = 9;
  static readonly ActiveLow = 16;

  declare target?: unknown;
  readonly #provider: Pins;
  readonly #mode: number;
  readonly #inverted: number;
  #claim: Claim | undefined;

  constructor(provider: Pins, options: ExpanderBankOptions) {
    provider.device.checkOpen();
    checkObject("options", options);
    const { core } = provider;
    const pins = checkInteger("pins", options.pins, 1, (1 << core.levels.length) - 1);
    if (options.bank) refuse("bank", "0", options.bank);
    const mode = checkMode(options.mode);
    checkFormat(options.format || "number");
    provider.checkFree(pins, core.leds);
    this.#provider = provider;
    this.#mode = mode;
    this.#inverted = options.activeLow ? pins : 0;
    if ("target" in options) this.target = options.target;

    let claim: Claim = { pins, rises: 0, falls: 0 };
    if (mode === DigitalBank.Input) {
      if (options.onReadable) claim = this.listen(pins, options);
      provider.openInput(claim);
    } else {
      const values = (options.initialValue ?? 0) ^ this.#inverted;
      provider.openOutput(claim, values, mode === DigitalBank.OutputOpenDrain);
    }
    this.#claim = claim;
  }

  get format(): "number" {
    return "number";
  }

  set format(format: "number") {
    checkFormat(format);
  }

  read(): number {
    const pins = this.openPins();
    if (this.#mode !== DigitalBank.Input) throw new Error("an output cannot be read");
    return (this.#provider.read(pins) & pins) ^ this.#inverted;
  }

  write(values: number): void {
    const pins = this.openPins();
    if (this.#mode === DigitalBank.Input) throw new Error("an input cannot be written");
    const openDrain = this.#mode === DigitalBank.OutputOpenDrain;
    this.#provider.write(pins, values ^ this.#inverted, openDrain);
  }

  /** Leaves the pins as inputs, free to be opened again. It may be called twice. */
  close(): void {
    const claim = this.#claim;
    this.#claim = undefined;
    if (claim !== undefined) this.#provider.release(claim);
  }

  private openPins(): number {
    if (this.#claim === undefined) throw new Error("the pin is closed");
    return this.#claim.pins;
  }

  private listen(pins: number, options: ExpanderBankOptions): Claim {
    const { onReadable, activeLow, rises = 0, falls = 0 } = options;
    checkCallback("onReadable", onReadable);
    if (((rises | falls) & pins) === 0) {
      throw new RangeError("onReadable needs an edge: give edge, or for a bank rises or falls");
    }
    return {
      pins,
      rises: (activeLow ? falls : rises) & pins,
      falls: (activeLow ? rises : falls) & pins,
      onReadable: onReadable ?? undefined,
      owner: this,
    };
  }
}

function bankOfOne(options: ExpanderDigitalOptions, count: number): ExpanderBankOptions {
  checkObject("options", options);
  const pins = 1 << checkInteger("pin", options.pin, 0, count - 1);
  const edge = options.edge ?? 0;
  return {
    ...pick(options as CommonOptions<DigitalBank>, SHARED_KEYS),
    pins,
    rises: edge & Digital.Rising ? pins : 0,
    falls: edge & Digital.Falling ? pins : 0,
    initialValue: Number(options.initialValue) ? pins : 0,
  };
}

export class Digital extends DigitalBank {
  static readonly Rising = 1;
  static readonly Falling = 2;

  constructor(provider: Pins, options: ExpanderDigitalOptions) {
    super(provider, bankOfOne(options, provider.core.levels.length));
  }

  override read(): 0 | 1 {
    return super.read() ? 1 : 0;
  }

  override write(value: number): void {
    super.write(Number(value) ? ~0 : 0);
  }
}

type Constants<Class> = Omit<Class, "prototype">;

export interface ExpanderDigitalClass extends Constants<typeof Digital> {
  new (options: ExpanderDigitalOptions): Digital;
}

export interface ExpanderBankClass extends Constants<typeof DigitalBank> {
  new (options: ExpanderBankOptions): DigitalBank;
}

/** The `Digital` class of one chip. */
export function digitalClass(provider: Pins): ExpanderDigitalClass {
  return class extends Digital {
    constructor(options: ExpanderDigitalOptions) {
      super(provider, options);
    }
  };
}

/** The `DigitalBank` class of one chip. */
export function bankClass(provider: Pins): ExpanderBankClass {
  return class extends DigitalBank {
    constructor(options: ExpanderBankOptions) {
      super(provider, options);
    }
  };
}

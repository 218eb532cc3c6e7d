import { checkInteger, checkNumber } from "../../base/check.js";
import { Finding, type Chip, type ChipOptions, type ClockRole } from "../../base/chip.js";
import { Block } from "../../bus/block.js";
import { Registers } from "../../bus/registers.js";
import { byRoot, linearCodes } from "../shared/currents.js";
import { AW20144Breather } from "./breather.js";
import { Core } from "./core.js";
import { detect, DETECT_TIME, type Detection } from "./detect.js";
import { Health } from "./health.js";
import {
  BUS,
  CHANNELS,
  codeWithin,
  DEFAULT_REXT,
  FULL,
  fullCurrent,
  GCCR,
  GCR,
  LEAST_REXT,
  MOST_REXT,
  SINKS,
  SLOT_DUTY,
  SWSEL_SHIFT,
} from "./registers.js";

const LAST_CHANNEL = CHANNELS - 1;
const CODES = linearCodes(FULL);
const ROOT_CODES = byRoot(CODES);

/** The AW20144 as the robot runs it: a frame is PWM alone, and faults are polled. */
export class AW20144Chip implements Chip {
  readonly peakCurrent: number;
  readonly duty: number;
  readonly codes = CODES;
  readonly rootCodes = ROOT_CODES;
  readonly rounding = 0;
  readonly levels: Uint8Array;
  readonly breather: AW20144Breather;
  readonly #core: Core;
  readonly #health: Health;
  readonly #frame: Block;
  readonly #channels: readonly number[];
  /** Each channel's SL at full scale. */
  readonly #limits: Uint8Array;
  /** The changed span. It is kept here, not in the block, because on XS each call costs. */
  #first = LAST_CHANNEL;
  #last = -1;
  #resting = false;

  constructor(options: ChipOptions) {
    const { i2c, timer, burst, current, channels, ratings, rext = DEFAULT_REXT } = options;
    checkNumber("current", current, 0, Infinity, "mA");
    checkNumber("rext", rext, LEAST_REXT, MOST_REXT, "ohms");
    for (const channel of channels) checkInteger("channel", channel, 0, LAST_CHANNEL);
    const gain = Math.max(1, codeWithin(current, fullCurrent(rext)));
    const lines = Math.floor(channels.reduce((a, b) => Math.max(a, b), 0) / SINKS) + 1;
    const core = new Core(new Registers(BUS, i2c, burst), timer, Block);
    // Under-voltage, heat and over-current are watched and acted on unless a bit turns that off.
    core.setup.set(GCR, (lines - 1) << SWSEL_SHIFT);
    core.setup.set(GCCR, gain);
    this.peakCurrent = (fullCurrent(rext) * gain) / FULL;
    this.duty = SLOT_DUTY / lines;
    this.levels = core.levels.bytes;
    // PWM only shortens the time for which an LED conducts. It takes SL to lower its peak.
    const limits = (this.#limits = new Uint8Array(CHANNELS).fill(FULL));
    ratings?.forEach((rating, i) => {
      limits[channels[i]] = codeWithin(rating, this.peakCurrent);
    });
    core.scales.bytes.set(limits);
    this.breather = new AW20144Breather(core, limits);
    this.#core = core;
    this.#health = new Health(core);
    this.#frame = core.levels;
    this.#channels = channels;
  }

  scaleOf(channel: number): number {
    return this.#limits[channel] / FULL;
  }

  share(code: number): number {
    return code / FULL;
  }

  touch(first: number, last: number): void {
    if (first < this.#first) this.#first = first;
    if (last > this.#last) this.#last = last;
  }

  flush(): void {
    if (this.breather.pending) {
      this.#frame.touch(this.#first, this.#last);
      this.breather.flush();
    } else if (this.#last < 0) return;
    else if (this.#last - this.#first === LAST_CHANNEL) this.#frame.sendAll();
    else this.#frame.send(this.#first, this.#last + 1);
    this.#first = LAST_CHANNEL;
    this.#last = -1;
  }

  restore(clock: ClockRole): void {
    this.breather.pending = true;
    this.#resting = false;
    this.#core.load();
    this.#core.enable(clock);
    this.flush();
  }

  sleep(): void {
    this.#core.disable();
    if (!this.#core.watched) this.#core.load();
    this.#resting = true;
  }

  check(): number {
    const core = this.#core;
    if (this.#resting) return !core.verify() && core.takeReset() ? Finding.lost : 0;
    const findings = this.#health.inspect();
    if (findings & Finding.lost) core.takeReset();
    return findings & (Finding.undervoltage | Finding.overheat | Finding.lost);
  }

  /** The chip has no INTN, so it never asks. */
  service(): number {
    return 0;
  }

  refresh(): void {
    const core = this.#core;
    const last = core.scanned - 1;
    core.registers.forget();
    core.levels.touch(0, last);
    core.scales.touch(0, last);
    core.sources.touch(0, (last / 3) | 0);
    this.breather.pending = true;
    this.flush();
  }

  detect(): Detection {
    this.breather.pending = true;
    this.flush();
    // After a failure, the next flush must bring back more than the levels.
    this.breather.pending = true;
    // A channel that the board does not list may have an LED all the same, of any rating.
    const limits = this.#limits.map((limit, channel) =>
      this.#channels.includes(channel) ? limit : 0,
    );
    const { open, short } = detect(this.#core, limits, DETECT_TIME);
    const isTested = (channel: number): boolean => limits[channel] > 0;
    return { open: open.filter(isTested), short: short.filter(isTested) };
  }

  close(): void {
    this.#core.registers.close();
  }
}

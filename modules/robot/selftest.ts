/** For bringing a board up: which chips answer, which LEDs are open or shorted, which is which. */
import type { Board } from "../base/board.js";
import { checkNumber } from "../base/check.js";
import type { ChipKind } from "../base/chip.js";
import { Alarm, type Clock } from "../base/clock.js";
import { freeze } from "../base/freeze.js";
import { ceiling, roundingOf } from "../engine/encoder.js";
import type { FaultKind } from "./events.js";
import type { Supervisor } from "./health/supervisor.js";
import type { SupervisedChip } from "./health/supervised-chip.js";

const DIES = freeze([" red", " green", " blue", " white"]);

/** The walk lights each die with this share of its rating: plain to see, and easy on the eye. */
const WALK_SHARE = 0.25;

export interface ChipTest {
  readonly chip: string;
  readonly kind: ChipKind;
  readonly bus: number;
  readonly address: number;
  readonly answers: boolean;
  readonly fault?: FaultKind;
  /** The names of the faulty channels, from a chip that can detect them. */
  readonly open?: readonly string[];
  readonly short?: readonly string[];
}

export interface SelftestReport {
  /** Whether every chip answers, with no fault and no faulty LED. */
  readonly passed: boolean;
  readonly chips: readonly ChipTest[];
  /** How many channels the walk lights in turn. */
  readonly channels: number;
  /** Why the search for faulty LEDs and the walk were left out, if so. */
  readonly skipped?: string;
}

/** One die of one LED. */
interface Spot {
  readonly strip: number;
  readonly led: number;
  readonly die: number;
}

function countChannels({ strips }: Board): number {
  return strips.reduce((sum, { channels }) => sum + channels.length * channels[0].length, 0);
}

/** The `nth` channel of the board, counted LED by LED. */
function spotAt({ strips }: Board, nth: number): Spot {
  for (let strip = 0; ; strip++) {
    const { length: dies, 0: leds } = strips[strip].channels;
    if (nth < dies * leds.length) return { strip, led: Math.floor(nth / dies), die: nth % dies };
    nth -= dies * leds.length;
  }
}

export function checkDwell(dwell: unknown): number {
  return checkNumber("dwell", dwell, 0, 60_000, "ms");
}

/** As a person finds it on the robot: "left-eye 3 red". */
function nameOf({ strips, zones, chips }: Board, { strip, led, die }: Spot): string {
  const { chip, type } = strips[strip];
  const number = strips.slice(0, strip).reduce((sum, it) => sum + it.channels[0].length, led);
  const zone = zones.find(({ leds }) => leds.includes(number));
  const place = zone
    ? `${zone.name} ${zone.leds.indexOf(number)}`
    : `${chips[chip].name} LED ${led}`;
  return type === "single" ? place : place + DIES[die];
}

/** The names of those of a chip's `channels` that have an LED. The others are open by design. */
function namesOf(board: Board, chip: number, channels: readonly number[]): string[] {
  const names: string[] = [];
  for (let nth = 0, count = countChannels(board); nth < count; nth++) {
    const spot = spotAt(board, nth);
    const strip = board.strips[spot.strip];
    if (strip.chip === chip && channels.includes(strip.channels[spot.die][spot.led])) {
      names.push(nameOf(board, spot));
    }
  }
  return names;
}

function testChip(
  board: Board,
  supervisor: Supervisor,
  chip: SupervisedChip,
  free: boolean,
): ChipTest {
  let found: Pick<ChipTest, "open" | "short"> = {};
  try {
    const detected = supervisor.examine(chip) && free ? chip.driver.detect?.() : undefined;
    if (detected) {
      found = {
        open: namesOf(board, chip.index, detected.open),
        short: namesOf(board, chip.index, detected.short),
      };
    }
  } catch (error) {
    supervisor.failed(chip, error);
  }
  const fault = chip.seen ? chip.fault : "missing";
  const answers = fault !== "missing" && fault !== "nack";
  return { ...chip.about, kind: chip.spec.kind, answers, ...(fault && { fault }), ...found };
}

/** Unless the LEDs are `free`, it only asks the chips. */
export function testChips(board: Board, supervisor: Supervisor, free: boolean): SelftestReport {
  const chips = supervisor.chips.map((chip) => testChip(board, supervisor, chip, free));
  const passed = chips.every(({ fault, open, short }) => !fault && !open?.length && !short?.length);
  if (free) return { passed, chips, channels: countChannels(board) };
  return { passed, chips, channels: 0, skipped: "a warning is up; clear it to test the LEDs" };
}

/** Lights one channel after the other, and names each in an event. The engine must be paused. */
export class Walk {
  readonly #board: Board;
  readonly #supervisor: Supervisor;
  readonly #alarm: Alarm;
  #next = 0;

  constructor(
    board: Board,
    supervisor: Supervisor,
    clock: Clock,
    dwell: number,
    onEnd: () => void,
  ) {
    this.#board = board;
    this.#supervisor = supervisor;
    this.#alarm = new Alarm(clock, (now) => {
      if (this.#next === countChannels(board)) return onEnd();
      this.#alarm.set(now + dwell);
      this.step();
    });
    this.#alarm.set(clock.now());
  }

  close(): void {
    this.#alarm.close();
  }

  private step(): void {
    const board = this.#board;
    const supervisor = this.#supervisor;
    const first = this.#next === 0;
    const spot = spotAt(board, this.#next++);
    const strip = board.strips[spot.strip];
    const channel = strip.channels[spot.die][spot.led];
    const lit = supervisor.chips[strip.chip];
    for (const chip of supervisor.chips) {
      const { levels } = chip.driver;
      if (first || levels.some((level) => level !== 0)) this.send(chip, 0, levels.length - 1, 0);
    }

    const { driver } = lit;
    const rounding = roundingOf(driver);
    const affordable = Math.max(0, board.budget / (driver.peakCurrent * driver.duty) - rounding);
    const share = Math.min(WALK_SHARE * ceiling(strip, spot.die, driver, rounding), affordable);
    this.send(lit, channel, channel, driver.codes[Math.round(share * (driver.codes.length - 1))]);
    supervisor.emit({ event: "channel", name: nameOf(board, spot), ...lit.about, channel });
  }

  private send(chip: SupervisedChip, first: number, last: number, code: number): void {
    const { driver } = chip;
    driver.levels.fill(code, first, last + 1);
    driver.touch(first, last);
    try {
      if (chip.well) driver.flush();
    } catch (error) {
      this.#supervisor.failed(chip, error);
    }
  }
}

import type { Board, BoardChip } from "../../base/board.js";
import type { Chip, ChipOptions, ClockRole, Drivers } from "../../base/chip.js";
import type { Host } from "../../base/io.js";
import type { Contact } from "../buttons.js";
import type { FaultKind } from "../events.js";

/** What a chip was last set up as. */
export type Setup = ClockRole | "asleep";

export function isExpander({ kind }: BoardChip): boolean {
  return kind === "AW9523B" || kind === "AW9106";
}

/** One of the board's chips, with what is known of its health. */
export class SupervisedChip {
  readonly index: number;
  readonly spec: BoardChip;
  readonly driver: Chip;
  /** Undefined while the chip has to be built up again. */
  setup: Setup | undefined;
  /** Whether it has ever answered. */
  seen = false;
  /** What is wrong with it, as last reported. */
  fault: FaultKind | undefined;
  /** Attempts in a row that have failed, and the time of the next. */
  failures = 0;
  retryAt = 0;
  /** Since the start: failed transactions, and fault events. */
  errors = 0;
  faults = 0;

  constructor(index: number, spec: BoardChip, driver: Chip) {
    this.index = index;
    this.spec = spec;
    this.driver = driver;
  }

  /** Whether it is set up, and nothing is known to be wrong. */
  get well(): boolean {
    return this.failures === 0 && this.setup !== undefined;
  }

  /** The fields that name it in events and reports. */
  get about(): { chip: string; bus: number; address: number } {
    const { name, bus, address } = this.spec;
    return { chip: name, bus, address };
  }
}

function buttonListener(contacts: readonly Contact[]): ChipOptions["onInput"] {
  return (pin: number, level: number): void => {
    contacts.find(({ button }) => button.pin === pin)?.sense(level);
  };
}

/** Opens the driver of one of the board's chips. Nothing is sent yet. */
export function openChip(
  { host, drivers, board }: { host: Host; drivers: Drivers; board: Board },
  index: number,
  contacts: readonly Contact[],
): SupervisedChip {
  const spec = board.chips[index];
  const Driver = drivers[spec.kind];
  if (!Driver) {
    throw new RangeError(`chip "${spec.name}" is an ${spec.kind}, and drivers has none for it`);
  }
  const strips = board.strips.filter(({ chip }) => chip === index);
  const inputs = contacts.filter(({ button }) => button.chip === index);
  const driver = new Driver({
    i2c: { io: host.I2C, ...board.buses[spec.bus], address: spec.address },
    timer: host.Timer,
    current: strips.reduce((most, { rating }) => Math.max(most, rating), 0),
    channels: strips.flatMap(({ channels }) => channels.flat()),
    ratings: strips.flatMap(({ channels, rating, ratings }) =>
      channels.flatMap((row, die) => row.map(() => ratings?.[die] ?? rating)),
    ),
    precision: board.precision,
    burst: spec.burst,
    rext: spec.rext,
    fullScale: spec.fullScale,
    inputs: inputs.map(({ button }) => button.pin),
    onInput: inputs.length > 0 ? buttonListener(inputs) : undefined,
  });
  return new SupervisedChip(index, spec, driver);
}

import type { ChipKind } from "../../base/chip.js";
import { freeze } from "../../base/freeze.js";

/** What a board needs to know of a kind of chip, without linking its driver. */
export interface Kind {
  readonly firstAddress: number;
  readonly lastAddress: number;
  /** The pins that choose the address. */
  readonly straps: string;
  readonly channels: number;
  readonly fastest: number;
  /** The bytes on the wire of the longest transaction that its registers allow. */
  readonly longestTransfer: number;
  readonly hasInterrupt: boolean;
  readonly hasClockPin: boolean;
  /** Whether its channels are pins that can also be inputs. */
  readonly isExpander: boolean;
}

export const KINDS: Readonly<Record<ChipKind, Kind>> = freeze({
  AW20036: {
    firstAddress: 0x38,
    lastAddress: 0x3b,
    straps: "AD",
    channels: 36,
    fastest: 400_000,
    longestTransfer: 74,
    hasInterrupt: true,
    hasClockPin: true,
    isExpander: false,
  },
  AW20144: {
    firstAddress: 0x20,
    lastAddress: 0x2f,
    straps: "AD0 and AD1",
    channels: 144,
    fastest: 1_000_000,
    longestTransfer: 290,
    hasInterrupt: false,
    hasClockPin: true,
    isExpander: false,
  },
  AW9818: {
    firstAddress: 0x3a,
    lastAddress: 0x3b,
    straps: "AD",
    channels: 77,
    fastest: 400_000,
    longestTransfer: 79,
    hasInterrupt: true,
    hasClockPin: true,
    isExpander: false,
  },
  AW9523B: {
    firstAddress: 0x58,
    lastAddress: 0x5b,
    straps: "AD0 and AD1",
    channels: 16,
    fastest: 400_000,
    longestTransfer: 18,
    hasInterrupt: true,
    hasClockPin: false,
    isExpander: true,
  },
  AW9106: {
    firstAddress: 0x58,
    lastAddress: 0x5b,
    straps: "AD0 and AD1",
    channels: 6,
    fastest: 400_000,
    longestTransfer: 14,
    hasInterrupt: true,
    hasClockPin: false,
    isExpander: true,
  },
});

export const KIND_NAMES = freeze(Object.keys(KINDS) as ChipKind[]);

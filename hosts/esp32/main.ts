import { host } from "awlights/hosts/esp32/host";
import { launch } from "awlights/hosts/moddable/launch";
import { FAMILIES } from "awlights/modules/robot/board/families";
import { setup } from "awlights/setup";
import Preference from "preference";
import getResetReason from "resetReason";

declare function trace(text: string): void;

/** For the restarts of which XS's abort hook hears nothing. */
function resetTrouble(): string | undefined {
  const { string } = getResetReason();
  if (string === "Software") return "a restart that left no reason, as a stack overflow does";
  if (string === "Brownout") return "a brownout: the supply voltage fell too low";
  return string === "Panic" || string.endsWith("WDT")
    ? `a reset by the chip: ${string}`
    : undefined;
}

/** The SDK calls this at boot. All else was preloaded, and lives in flash. */
export default function start(): void {
  const { uart0 } = FAMILIES[setup.board.mcu ?? "esp32"];
  const console = { port: 0, ...uart0, baud: 115_200 };
  launch({ state: "boot", ...setup, host }, { Preference, trace, console, reset: resetTrouble() });
}

/** `awlights selftest`: the robot's self-test, in the words of whoever holds the board. */
import type { RobotClient } from "../../../client/index.js";
import { hex } from "../../../modules/base/names.js";
import type { FaultKind } from "../../../modules/robot/events.js";
import type { ChipTest, SelftestReport } from "../../../modules/robot/selftest.js";
import { Status } from "../program.js";

const CURES: Record<FaultKind, string> = {
  missing: "has never answered. Check its address pins, its supply and its enable pin",
  nack: "has stopped answering. Look for a loose wire, or weak pull-ups on SDA and SCL",
  reset: "keeps losing its set-up. Check its supply under load, and its enable pin",
  undervoltage: "has shut down for low voltage. Check its supply, or lower the board's budget",
  overheat: "has shut down for heat. Let it cool, and lower the LEDs' rating or the budget",
};

function findings({ fault, open = [], short = [] }: ChipTest): string[] {
  return [
    ...(fault ? [CURES[fault] ?? `has the fault "${fault}"`] : []),
    ...open.map((led) => `${led} is open: missing, turned round or not soldered`),
    ...short.map((led) => `${led} is shorted: look for a solder bridge`),
  ];
}

export function explain({ chips, skipped }: SelftestReport): string[] {
  const width = Math.max(...chips.map(({ chip }) => chip.length));
  const lines = chips.flatMap((it) => {
    const found = findings(it);
    const head = `${it.chip.padEnd(width)}  ${it.kind} at ${hex(it.address)} on bus ${it.bus}`;
    return [
      `${found.length > 0 ? "FAIL" : "ok  "}  ${head}`,
      ...found.map((text) => `        ${text}`),
    ];
  });
  for (const bus of new Set(chips.map((it) => it.bus))) {
    const own = chips.filter((it) => it.bus === bus);
    if (own.length < 2 || own.some(({ answers }) => answers)) continue;
    lines.push(
      `No chip on bus ${bus} answers: are SDA and SCL swapped, or their pull-ups missing?`,
    );
  }
  return skipped ? [...lines, `The LEDs were not tested: ${skipped}.`] : lines;
}

export async function selftest(client: RobotClient, dwell = 500): Promise<number> {
  // The first channel may come before the reply has been explained.
  const lit: string[] = [];
  let print = (line: string): void => void lit.push(line);
  client.on("channel", ({ name, chip, channel }) =>
    print(`${name}  (${chip}, channel ${channel})`),
  );
  const report = await client.selftest({ dwell });
  console.log(explain(report).join("\n"));
  const status = report.passed ? Status.ok : Status.refused;
  if (dwell === 0 || report.skipped) return status;

  console.log(
    `\nEach of ${report.channels} channels now lights alone. If another colour lights than is named, ` +
      'the run\'s "type" has the wrong order; if another LED, the zone\'s "leds"; if none, the LED ' +
      "is dead. Ctrl-C stops.\n",
  );
  lit.forEach((print = (line) => console.log(line)));
  const stop = (): void => void client.selftest({ dwell: 0 }).catch(() => client.close());
  const away = new Promise((resolve) => client.on("disconnected", () => resolve("lost")));
  // A board's watchdog would take the walk's silence for a dead host, and its warning end the walk.
  const feeding = setInterval(() => void client.send({ cmd: "ping" }).catch(() => {}), 500);
  process.once("SIGINT", stop);
  const ending = await Promise.race([report.done, away]);
  process.off("SIGINT", stop);
  clearInterval(feeding);
  if (ending === "replaced") console.log("A warning, or another test, has ended the walk.");
  if (ending !== "lost") return status;
  console.error("The robot has restarted or gone in the middle of the walk.");
  return Status.badInput;
}

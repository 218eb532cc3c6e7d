/** The benchmark to flash. It prints a JSON line for each scene on the board's control UART. */
import { runScenes } from "awlights/bench/device/runner";
import { host } from "awlights/hosts/esp32/host";
import type { Uart } from "awlights/modules/base/board";
import type { SerialClass } from "awlights/modules/base/io";
import { Outbox } from "awlights/modules/control/outbox";
import { setup } from "awlights/setup";
import Instrumentation from "instrumentation";
import Time from "time";

/** Undefined unless the build is instrumented (`mcconfig -i`). */
function gauge(name: Parameters<typeof Instrumentation.map>[0]): number | undefined {
  return Instrumentation.get(Instrumentation.map(name));
}

export default function start(): void {
  const { board, drivers } = setup;
  const serial = new (host.Serial as SerialClass)({
    ...(board.uart as Uart),
    format: "buffer",
    onWritable: (room) => outbox.drain(room),
  });
  const outbox: Outbox = new Outbox(serial);
  runScenes({
    host,
    board,
    drivers,
    microseconds: () => Time.microseconds as number,
    memory: () => ({
      freeBytes: gauge("System Free Memory"),
      slotBytesUsed: gauge("XS Slot Heap Used"),
      chunkBytesUsed: gauge("XS Chunk Heap Used"),
    }),
    print: (result) => outbox.send(result),
  });
}

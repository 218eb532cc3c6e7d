import { host } from "awlights/hosts/esp32/host";
import { main } from "awlights/main";
import { setup } from "awlights/setup";

/** The SDK calls this at boot. All else was preloaded, and lives in flash. */
export default function start(): void {
  main({ ...setup, host, state: "boot" });
}

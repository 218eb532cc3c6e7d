/** The I/O and clocks of the ESP32, for our firmware and for apps that include the library. */
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import Serial from "embedded:io/serial";
import storage from "embedded:storage/key-value";
import Time from "time";
import Timer from "timer";
import type { Host } from "../../modules/base/io.js";

// The SDK's typings are narrower than its port: I2C lacks `close`, `writeRead` and `timeout`.
export const host = Object.freeze({
  I2C,
  Digital,
  Serial,
  Timer,
  Time,
  storage,
}) as unknown as Host;

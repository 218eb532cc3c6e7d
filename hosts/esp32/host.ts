/** The I/O and clocks of the ESP32, for our firmware and for apps that include the library. */
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import Serial from "embedded:io/serial";
import Time from "time";
import Timer from "timer";
import type { DigitalClass, Host, I2CClass } from "../../modules/base/io.js";

export const host: Host = Object.freeze({
  // The SDK's typings are narrower than its port: I2C lacks `close`, `writeRead` and `timeout`.
  I2C: I2C as unknown as I2CClass,
  Digital: Digital as DigitalClass,
  Serial,
  Timer,
  Time,
});

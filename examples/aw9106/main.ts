/** Four LEDs that breathe one after another by themselves, and one that fades with a button. */
import AW9106 from "embedded:peripheral/LED/AW9106";

const LAMP = 4;

// With AD0 high, no pin is driven low at power-on, so the LEDs need no resistors.
const chip = new AW9106({
  i2c: { ...device.I2C.default, address: 0x5b },
  reset: { io: device.io.Digital, pin: 25 },
  interrupt: { io: device.io.Digital, pin: 26 },
  leds: [0, 1, 2, 3, LAMP],
  current: 10,
  onError: (error) => trace(`${error}\n`),
});

const { period } = chip.blink({
  channels: [0, 1, 2, 3],
  delays: [0, 500, 1000, 1500],
  rise: 500,
  fall: 500,
  off: 1000,
});
trace(`one breath takes ${period} ms\n`);

// The chip has no pull-ups: the button needs a resistor to the supply.
const { Digital } = chip;
new Digital({
  pin: 5,
  mode: Digital.Input,
  activeLow: true,
  edge: Digital.Rising | Digital.Falling,
  onReadable() {
    if (this.read()) chip.fadeIn(LAMP);
    else chip.fadeOut(LAMP);
  },
});

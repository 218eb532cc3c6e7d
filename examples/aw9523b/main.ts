/** A wave on eight LEDs at P1, a button at P0_0 that pauses it, and an output at P0_1. */
import AW9523B from "embedded:io/provider/AW9523B";
import Timer from "timer";

const LEDS = [8, 9, 10, 11, 12, 13, 14, 15];

// With both address pins high, no pin is driven low at power-on, so the LEDs need no resistors.
const expander = new AW9523B({
  i2c: { ...device.I2C.default, address: 0x5b },
  reset: { io: device.io.Digital, pin: 25 },
  interrupt: { io: device.io.Digital, pin: 26 },
  leds: LEDS,
  current: 20,
  onError: (error) => trace(`${error}\n`),
});
const { Digital } = expander;

const paused = new Digital({ pin: 1, mode: Digital.Output });
let running = true;

// The chip has no pull-ups: the button needs a resistor to the supply.
new Digital({
  pin: 0,
  mode: Digital.Input,
  edge: Digital.Falling,
  onReadable() {
    running = !running;
    paused.write(running ? 0 : 1);
  },
});

// A chip that a dip in its supply has reset says nothing, and its button is dead until a poll.
Timer.set(
  () => {
    try {
      if (expander.poll()) trace("the expander was reset, and is set up again\n");
    } catch (error) {
      trace(`${error}\n`);
    }
  },
  500,
  500,
);

let phase = 0;
Timer.set(
  () => {
    if (running) phase += 0.1;
    for (let i = 0; i < LEDS.length; i++) {
      const wave = (1 + Math.sin(phase - i * 0.8)) / 2;
      expander.setLevel(LEDS[i], Math.round(255 * wave * wave));
    }
    try {
      expander.flush();
    } catch (error) {
      // The changes stay pending, and go out with the next frame.
      trace(`${error}\n`);
    }
  },
  0,
  20,
);

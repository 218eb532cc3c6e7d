/** Twelve RGB LEDs on one AW20036: six breathe by themselves, and a white dot runs along the rest. */
import AW20036 from "embedded:peripheral/LED/AW20036";
import Timer from "timer";

const PIXELS = 6;

const leds = new AW20036({
  i2c: { ...device.I2C.default, address: 0x3a },
  enable: { io: device.io.Digital, pin: 25 },
  interrupt: { io: device.io.Digital, pin: 26 },
  current: 10,
  onFault: ({ kind }) => trace(`fault: ${kind}\n`),
  onRecover: ({ kind }) => trace(`recovered from: ${kind}\n`),
  onError: (error) => trace(`${error}\n`),
});

// Under a pattern, each LED's DIM gives the colour.
const AZURE = [0, 20, 63];
const breathing = Array.from({ length: 3 * PIXELS }, (_, i) => 3 * PIXELS + i);
for (const channel of breathing) leds.setDim(channel, AZURE[channel % 3]);
leds.patterns[0].assign(breathing);
const { period } = leds.patterns[0].play({ rise: 2000, fall: 2000, off: 500 });
trace(`one breath takes ${period} ms\n`);

let dot = 0;
Timer.set(
  () => {
    dot = (dot + 1) % PIXELS;
    for (let channel = 0; channel < 3 * PIXELS; channel++) {
      leds.setLevel(channel, Math.floor(channel / 3) === dot ? 128 : 0);
    }
    try {
      leds.flush();
    } catch (error) {
      // The changes stay pending, and go out with the next step.
      trace(`${error}\n`);
    }
  },
  0,
  150,
);

/** An 18 x 8 panel: a self-test, then a wave along seven lines while the last breathes by itself. */
import AW20144 from "embedded:peripheral/LED/AW20144";
import Timer from "timer";

const WIDTH = 18;
const WAVE = 7 * WIDTH;

const leds = new AW20144({
  i2c: { ...device.I2C.default, address: 0x20 },
  enable: { io: device.io.Digital, pin: 25 },
  rext: 10_000,
  current: 10,
  rollOff: { temperature: 100, percent: 55 },
  onFault: ({ kind }) => trace(`fault: ${kind}\n`),
  onRecover: ({ kind }) => trace(`recovered from: ${kind}\n`),
  onError: (error) => trace(`${error}\n`),
});

const { open, short } = leds.detect();
trace(`open: [${open}], shorted: [${short}]\n`);

leds.patterns[0].assign(Array.from({ length: WIDTH }, (_, x) => WAVE + x));
leds.patterns[0].play({ rise: 2000, fall: 2000, off: 500, logarithmic: true });

let step = 0;
Timer.set(
  () => {
    step = (step + 1) % WIDTH;
    for (let channel = 0; channel < WAVE; channel++) {
      leds.setLevel(channel, 255 >> ((WIDTH + step - (channel % WIDTH)) % WIDTH));
    }
    try {
      leds.flush();
      // The chip has no interrupt pin, so faults are found by asking.
      if (step === 0) leds.poll();
    } catch (error) {
      // The changes stay pending, and go out with the next step.
      trace(`${error}\n`);
    }
  },
  0,
  60,
);

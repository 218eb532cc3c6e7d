/** A starry sky on 11 x 7 LEDs: the chip does each twinkle, and the end of one starts another. */
import AW9818 from "embedded:peripheral/LED/AW9818";

const STARS = 12;
const TIMES = [1000, 2000, 4000] as const;

const leds = new AW9818({
  i2c: { ...device.I2C.default, address: 0x3a },
  enable: { io: device.io.Digital, pin: 25 },
  interrupt: { io: device.io.Digital, pin: 26 },
  current: 10,
  mode: "full",
  onDone: twinkle,
  onFault: ({ kind }) => trace(`fault: ${kind}\n`),
  onError: (error) => trace(`${error}\n`),
});

function below(limit: number): number {
  return Math.floor(Math.random() * limit);
}

function twinkle(): void {
  let channel = below(leds.channels);
  while (leds.isFading(channel)) channel = (channel + 1) % leds.channels;
  leds.setLevel(channel, 8 + below(56));
  leds.pulse(channel, TIMES[below(TIMES.length)]);
  // Starting it now keeps the next star from taking the same place.
  leds.flush();
}

for (let star = 0; star < STARS; star++) twinkle();

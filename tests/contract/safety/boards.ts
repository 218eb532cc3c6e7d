/** Small boards, so that trials are quick. Each chip has LEDs of several ratings, and spare channels. */

const PINS = { enable: 25, interrupt: 26 };

/**
 * A strong LED, a weak one, and one whose dies differ. On page 0 of an AW20036, the levels of the
 * first set its sleep and current, and those from channel 24 on enable its LEDs.
 */
const mixedLeds = (chip, [strong, weak]) => [
  { name: `${chip} strong`, chip, count: 1, rating: strong },
  { name: `${chip} weak`, chip, count: 1, first: 24, rating: weak },
  { name: `${chip} uneven`, chip, count: 1, rating: { red: strong, green: weak, blue: strong } },
];

function matrices(kind, addresses, ratings, { enable, interrupt }) {
  const names = ["first", "second"];
  const clocks = ["master", "follower"];
  return {
    chips: names.map((name, i) => ({
      ...{ name, kind, address: addresses[i], clock: clocks[i] },
      ...(enable && { enable }),
      ...(interrupt && { interrupt }),
    })),
    leds: names.flatMap((name) => mixedLeds(name, ratings)),
    zones: [
      { name: "a", leds: ["first strong", "first weak", "second uneven"] },
      { name: "b", leds: ["second strong", "second weak", "first uneven"] },
    ],
  };
}

/** At 0x5B no LED has a resistor. At 0x58 a reset makes the buttons look pressed. */
function expanders(kind, pins) {
  const single = (name, first, rating) => ({
    name,
    chip: "lamps",
    type: "single",
    ...{ first, rating, count: 1 },
  });
  return {
    chips: [
      { name: "lamps", kind, address: 0x5b, ...pins },
      { name: "keys", kind, address: 0x58, ...pins },
    ],
    leds: [single("strong", 0, 30), single("weak", 1, 4), single("other", 4, 12)],
    zones: [
      { name: "a", leds: ["strong", "weak"] },
      { name: "b", leds: "other" },
    ],
    buttons: [
      { name: "one", chip: "lamps", pin: 3 },
      { name: "two", chip: "keys", pin: 5 },
    ],
  };
}

const WIRINGS = {
  AW20036: (pins) => matrices("AW20036", [0x3a, 0x3b], [40, 5], pins),
  AW20144: ({ enable }) => matrices("AW20144", [0x20, 0x21], [40, 5], { enable }),
  AW9818: (pins) => matrices("AW9818", [0x3a, 0x3b], [30, 5], pins),
  AW9523B: (pins) => expanders("AW9523B", pins),
  AW9106: (pins) => expanders("AW9106", pins),
};

/** A board file with two chips of one kind, and the zones "a" and "b". */
export function boardOf(kind, { pins, burst, precision }) {
  const wiring = WIRINGS[kind](pins ? PINS : {});
  const chips = wiring.chips.map((chip) => ({ ...chip, ...(burst && { burst }) }));
  return { fps: 25, precision, ...wiring, chips };
}

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import Ajv from "ajv";
import { describe, it } from "mocha";
import { BUS_KEYS } from "../../modules/robot/board/buses.js";
import { BUTTON_KEYS } from "../../modules/robot/board/buttons.js";
import { CHIP_KEYS } from "../../modules/robot/board/chips.js";
import { COLORS } from "../../modules/robot/board/dies.js";
import { MCUS } from "../../modules/robot/board/families.js";
import { KIND_NAMES } from "../../modules/robot/board/kinds.js";
import { LED_KEYS } from "../../modules/robot/board/leds.js";
import { BOARD_KEYS, resolveBoard } from "../../modules/robot/board/resolve.js";
import { UART_KEYS } from "../../modules/robot/board/uart.js";
import { WATCHDOG_KEYS } from "../../modules/robot/board/watchdog.js";
import { GROUP_KEYS, PLACE_KEYS, ZONE_KEYS } from "../../modules/robot/board/zones.js";
import schema from "../../schema/board.schema.json" with { type: "json" };
import { exampleBoard, problemsOf, smallBoard } from "../support/board-file.js";

describe("the board schema", () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
  const agrees = (file) =>
    assert.equal(validate(file), problemsOf(file).length === 0, JSON.stringify(file));
  const withChip = (chip, buses = [{}]) =>
    smallBoard({ buses, chips: [{ kind: "AW20036", address: 58, ...chip }], leds: [{}] });

  it("accepts every example, as the resolver does", () => {
    const names = readdirSync(new URL("../../boards", import.meta.url));
    assert.ok(names.length >= 3);
    for (const name of names) {
      const file = exampleBoard(name.replace(".json", ""));
      assert.ok(validate(file), JSON.stringify(validate.errors));
      assert.deepEqual(problemsOf(file), []);
    }
  });

  it("has the resolver's keys", () => {
    assert.deepEqual(Object.keys(schema.properties), BOARD_KEYS);
    const objects = Object.entries(schema.definitions).filter(([, one]) => one.properties);
    assert.deepEqual(
      Object.fromEntries(objects.map(([name, one]) => [name, Object.keys(one.properties)])),
      {
        balance: COLORS,
        ratings: COLORS,
        bus: BUS_KEYS,
        chip: CHIP_KEYS,
        leds: LED_KEYS,
        place: PLACE_KEYS,
        zone: ZONE_KEYS,
        group: GROUP_KEYS,
        button: BUTTON_KEYS,
        command: ["cmd"],
        uart: UART_KEYS,
        watchdog: WATCHDOG_KEYS,
      },
    );
  });

  it("has the resolver's addresses, pins and LED types", () => {
    for (let n = 0; n < 128; n++) {
      for (const kind of KIND_NAMES) {
        agrees(withChip({ kind, address: n }));
        agrees(withChip({ kind, address: `0x${n.toString(16)}` }));
      }
      if (n !== 21 && n !== 22) agrees(withChip({ enable: n }));
      if (n !== 21 && n !== 22 && n !== 17) agrees(smallBoard({ uart: { receive: n } }));
    }
    for (const type of ["single", "rgb", "bgr", "wgrb", "rgw", "rrb", "rg", "rgbww"]) {
      agrees(smallBoard({ leds: [{ type }] }));
    }
  });

  it("has each family's pins, buses and ports", () => {
    const chip = { name: "chip", kind: "AW20036", address: 58, bus: 0 };
    for (const mcu of MCUS) {
      const buses = [{ sda: 4, scl: 5 }];
      for (let n = 0; n < 50; n++) {
        if (n === 4 || n === 5) continue;
        agrees(smallBoard({ mcu, buses, chips: [{ ...chip, enable: n }] }));
        if (n !== 18) agrees(smallBoard({ mcu, buses, uart: { receive: n, transmit: 18 } }));
      }
      agrees(smallBoard({ mcu, buses: [...buses, { sda: 18, scl: 19 }], chips: [chip] }));
      for (const uart of [false, true, { port: 0 }, { port: 2 }, { port: 3 }]) {
        agrees(smallBoard({ mcu, uart }));
      }
    }
    agrees(smallBoard({ uart: { port: 0, receive: 3, transmit: 1 } }));
  });

  it("has the resolver's limits and defaults", () => {
    const { bus, chip, uart } = schema.definitions;
    const aw20144 = { kind: "AW20144", address: 32 };
    const places = [
      [schema, ["fps", "budget", "brightness", "rating"], (one) => smallBoard(one)],
      [bus, ["hz"], (one) => withChip(aw20144, [one])],
      [chip, ["burst", "rext"], (one) => withChip({ ...aw20144, ...one })],
      [uart, ["baud"], (one) => smallBoard({ uart: one })],
    ];
    for (const [{ properties }, keys, make] of places) {
      for (const key of keys) {
        const { minimum, maximum } = properties[key];
        for (const n of [minimum - 1, minimum, maximum, maximum + 1]) agrees(make({ [key]: n }));
        if (properties === chip.properties) continue;
        assert.deepEqual(
          resolveBoard(make({ [key]: properties[key].default })),
          resolveBoard(make({})),
        );
      }
    }
  });
});

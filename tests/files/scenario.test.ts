import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { readScenario } from "../../hosts/shared/scenario.js";
import { parseJsonLines } from "../../hosts/shared/text/json.js";
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { exampleBoard } from "../support/board-file.js";

describe("a scenario", () => {
  const file = exampleBoard("five-chips");
  file.chips.push({ kind: "AW20036", bus: "body", address: "0x39" });
  file.chips.push({ kind: "AW9106", bus: "body", address: "0x58" });
  const board = resolveBoard(file);
  const read = (...lines) => readScenario(parseJsonLines(lines.join("\n"), "f"), board);

  it("is in order of time, and in the file's order within one time", () => {
    const lines = read(
      '{"at":500,"fault":"Undervoltage","address":"0x38","for":"200"}',
      '{"At":"100","id":1,"cmd":"no such command"}',
      '{"at":100,"button":"MUTE","down":true}',
      '{"at":0.5,"fault":"corrupt","address":57,"bus":1}',
    );
    assert.deepEqual(lines, [
      { at: 0.5, line: 4, fault: { fault: "corrupt", address: 57, bus: 1 } },
      { at: 100, line: 2, command: { id: 1, cmd: "no such command" } },
      { at: 100, line: 3, button: "mute", down: true },
      { at: 500, line: 1, fault: { fault: "undervoltage", address: 56, for: 200 } },
    ]);
  });

  const refusals = [
    ['{"cmd":"status"}', /^f:1:1: at must be .* ms since power-on, but is missing$/],
    ['{"at":-1,"cmd":"status"}', /^f:1:2: at must be/],
    ['{"at":1,"cdm":"status"}', /is "cdm" meant to be "cmd"/],
    ['{"at":1,"cmd":"status","fault":"nack"}', /"cmd" and "fault"; split it/],
    ["7", /must be an object/],
    ['{"at":1,"fault":"overhaet","address":56,"for":1}', /^f:1:9: .*did you mean "overheat"/],
    ['{"at":1,"fault":"nack","address":56}', /for must be .* but is missing/],
    ['{"at":1,"fault":"corrupt","address":56,"for":1}', /happens at once; remove "for"/],
    ['{"at":1,"fault":"corrupt","address":38}', /no chip at 0x26 \(38\); it has 0x38 \(56\)/],
    ['{"at":1,"fault":"corrupt","address":"58"}', /could be decimal or hex/],
    ['{"at":1,"fault":"corrupt","address":57}', /on both buses; add "bus"/],
    ['{"at":1,"fault":"corrupt","address":56,"bus":1}', /bus 1 has no chip at 0x38/],
    ['{"at":1,"fault":"overheat","address":"0x5B","for":1}', /an AW9523B cannot have "overheat"/],
    ['{"at":1,"fault":"intn-stuck","address":32,"for":1}', /an AW20144 cannot have "intn-stuck"/],
    ['{"at":1,"button":"mutte","down":true}', /did you mean "mute"/],
    ['{"at":1,"button":"mute"}', /add "down"/],
  ];
  for (const [line, message] of refusals) {
    it(`refuses ${line}`, () => assert.throws(() => read(line), { name: "InputError", message }));
  }

  it("has all its mistakes told at once", () => {
    assert.throws(() => read('{"at":1}', '{"at":1,"cmd":"status"}', "[]"), /f:1:1: .*\nf:3:1: /);
  });
});

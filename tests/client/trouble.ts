/** What a bad cable does to lines, and the trial that a client must pass in spite of it. */
import assert from "node:assert/strict";

/** Numbers from 0 to 1, the same for the same seed. */
export function random(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const JUNK = ["\x00\xff\xfe", "rst:0x1 (POWERON_RESET),boot:0x13\r\n", '{"id":', "{}\n", "\n"];

/** Passes whole lines on, but for a `share` that it cuts, loses, or puts noise before. */
export function spoiler(seed, share, pass) {
  const next = random(seed);
  let rest = Buffer.alloc(0);
  const spoil = (line) => {
    const kind = next() / share;
    const at = Math.floor(next() * line.length);
    if (kind >= 1) return line;
    if (kind < 0.3) return Buffer.concat([Buffer.from(JUNK[at % JUNK.length], "latin1"), line]);
    if (kind < 0.55) return line.subarray(0, at);
    if (kind < 0.85) return line.subarray(at);
    return Buffer.alloc(0);
  };
  return (bytes) => {
    rest = Buffer.concat([rest, bytes]);
    for (let end; (end = rest.indexOf(10) + 1) > 0; rest = rest.subarray(end)) {
      pass(spoil(rest.subarray(0, end)));
    }
  };
}

/** Notes each flash that a robot plays, by its `duration`, also after a restart. */
export function countFlashes(Robot) {
  const flashes = [];
  const { play } = Robot.prototype;
  Robot.prototype.play = function (request) {
    if (request.duration) flashes.push(request.duration);
    return play.call(this, request);
  };
  return { flashes, restore: () => (Robot.prototype.play = play) };
}

/**
 * 1,000 commands, with `upset` called now and then. Every fourth is a flash that must never run
 * twice. Returns the lasting commands that, sent to a fresh robot, give the right picture.
 */
export async function trial(client, flashes, upset) {
  const next = random(7);
  const pick = (list) => list[Math.floor(next() * list.length)];
  const lasting = [];
  const outcomes = new Map();
  for (let i = 0; i < 1000; i++) {
    if (i % 100 === 50) await upset(Math.floor(i / 100));
    if (i % 4 === 0) {
      const duration = 1 + i / 1000;
      const playing = client.play({ zone: "base", effect: "solid", priority: 9, duration });
      outcomes.set(
        duration,
        await playing.then(
          () => "ok",
          ({ code }) => code,
        ),
      );
      continue;
    }
    const zone = pick(["eyes", "left-eye", "chest", "base"]);
    const color = Math.floor(next() * 0x800000) & 0x7f7f7f;
    const command = pick([
      { cmd: "play", zone, effect: "solid", color, priority: 1 },
      { cmd: "play", zone, effect: "solid", color, priority: 1 },
      { cmd: "stop", zone: "left-eye", priority: 1 },
      { cmd: "brightness", value: pick([0.4, 0.7, 1]) },
      { cmd: "state", name: "off" },
      { cmd: "pixel", zone: "chest", index: i % 3, color, priority: 2 },
      { cmd: pick(["warn", "clear"]), name: "overheat" },
    ]);
    // These do no harm twice, so a careful host asks again when it cannot know.
    while (!(await client.send(command).catch(({ code }) => assert.equal(code, "uncertain"))));
    lasting.push(command);
  }
  await client.clear("overheat");
  for (const [duration, outcome] of outcomes) {
    const runs = flashes.filter((it) => it === duration).length;
    assert.ok(
      outcome === "ok" ? runs === 1 : outcome === "uncertain" && runs <= 1,
      `${outcome}, ${runs} runs`,
    );
  }
  assert.ok([...outcomes.values()].filter((it) => it === "ok").length >= 235);
  return [...lasting, { cmd: "clear", name: "overheat" }];
}

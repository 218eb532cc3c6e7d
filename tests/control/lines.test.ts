import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { Inbox } from "../../modules/control/inbox.js";
import { guardLine, isPlain } from "../../modules/control/line-guard.js";
import { LineReader } from "../../modules/control/line-reader.js";
import { decode, encode } from "../../modules/base/utf8.js";

import { Vocabulary } from "../../modules/control/vocabulary.js";

const STATUS = '{"cmd":"status"}';

/** What a reader makes of these pieces: each line's text, or its error after "!". A number is a pause. */
function read(...pieces) {
  const found = [];
  const Time = { ticks: 0 };
  let waiting = Buffer.alloc(0);
  const serial = {
    lossless: true,
    read(into) {
      const count = waiting.copy(into);
      waiting = waiting.subarray(count);
      return count;
    },
  };
  const inbox = new Inbox(serial, 115_200, Time);
  const reader = new LineReader(inbox, {
    onText: () => false,
    onLine(line) {
      try {
        found.push(guardLine(line, { admit: () => true }).text);
      } catch ({ message }) {
        found.push(`!${message}`);
      }
    },
    onBadLine: (error) => found.push(`!${error}`),
  });
  for (const piece of pieces) {
    if (typeof piece === "number") Time.ticks += piece;
    else waiting = Buffer.from(piece);
    while (inbox.take()) while (reader.next());
  }
  return found;
}

describe("the line reader", () => {
  it("ends lines at LF, CRLF or CR, and passes blank ones over", () => {
    assert.deepEqual(read(`${STATUS}\n${STATUS}\r\n \t\n\n  ${STATUS}\r`), [
      STATUS,
      STATUS,
      STATUS,
    ]);
  });

  it("finds a command after a byte-order mark, boot noise or a boot message", () => {
    for (const before of ["\ufeff", [0, 0xff, 0x7b, 0xfe, 0x22, 0x80, 0x41], "ets Jun  8 2016"]) {
      assert.deepEqual(read(before, `${STATUS}\n`), [STATUS]);
    }
    assert.deepEqual(read(Array(9999).fill(0xff), `${STATUS}\n`), [STATUS]);
  });

  it("does not dig a command out of a comment, a list, or later text", () => {
    for (const line of [`// ${STATUS}`, `[${STATUS}]`]) assert.deepEqual(read(`${line}\n`), [line]);
    assert.deepEqual(read(`${STATUS}\necho ${STATUS}\n`), [STATUS, `echo ${STATUS}`]);
  });

  it("passes over half a line that a pause and a whole one follow, wherever it broke off", () => {
    const line = '{"cmd":"show","show":{"name":"a \\"{b","steps":[{"at":1}]}}';
    for (let cut = 1; cut < line.length; cut++) {
      assert.deepEqual(read(line.slice(0, cut), 60_000, `${line}\n`), [line]);
    }
    assert.deepEqual(read('{"cmd":', 100, '{"c', 100, `${STATUS}\n`), [STATUS]);
    assert.deepEqual(read('{"cmd":', 99, `${STATUS}\n`), [`{"cmd":${STATUS}`]);
  });

  it("does so when the two are too long together, or the first alone", () => {
    const longest = `{"a":"${"x".repeat(2040)}"}`;
    for (const bytes of [10, 1500, 2048, 2049, 9000]) {
      const half = `{"a":"`.padEnd(bytes, "x");
      assert.deepEqual(read(half, 500, longest, "\n"), [longest]);
      assert.deepEqual(read(half, 500, `${STATUS}\n`), [STATUS]);
    }
  });

  it("understands a slow typist, also after half a line", () => {
    const line = '{"cmd":"show","show":{"name":"a {b}","steps":[{"at":1},{}]}}';
    const typed = [...`${line}\n`].flatMap((key) => [5000, key]);
    assert.deepEqual(read(...typed), [line]);
    assert.deepEqual(read('{"cmd":"pl', ...typed), [line]);
  });

  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  const list = (count) => `[${Array(count).fill(0)}]`;
  const text = (bytes) => `"${"x".repeat(bytes - 2)}"`;
  for (const [most, over, error] of [
    [text(2048), text(2049), "the line is longer than 2048 bytes"],
    [nested(8), nested(9), "the line nests deeper than 8"],
    [list(400), list(401), "the line holds more than 400 values"],
    [`"\\"${nested(99)}"`, `${"]".repeat(99)}${nested(99)}`, "the line nests deeper than 8"],
  ]) {
    it(`takes a line at the limit, and says "${error}" past it`, () => {
      assert.deepEqual(read(`${most}\n${over}\n${STATUS}\n`), [most, `!${error}`, STATUS]);
    });
  }

  it("names noise and broken UTF-8", () => {
    assert.deepEqual(read([0, 1, 10], '{"a":"', [0xe4, 0xb8], '"}\n'), [
      "!the line holds no JSON object",
      "!the line is not UTF-8",
    ]);
  });

  it("gives the same however the bytes are split, and is ready again after any", () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 30 }),
      fc.json(),
      fc.constantFrom("\n", '{"名":1}'),
    );
    const property = fc.property(
      fc.array(piece),
      fc.integer({ min: 1, max: 9 }),
      (pieces, size) => {
        const all = Buffer.concat([...pieces, `\n${STATUS}\n`].map((it) => Buffer.from(it)));
        // A zero that comes alone is taken for a break.
        const bytes = all.map((byte) => byte || 1);
        const split = [];
        for (let at = 0; at < bytes.length; at += size) split.push(bytes.subarray(at, at + size));
        assert.deepEqual(read(...split), read(bytes));
        assert.equal(read(bytes).at(-1), STATUS);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

describe("unknown keys", () => {
  const look = (text, vocabulary) => guardLine(Buffer.from(text), vocabulary);

  it("reach the parser only 32 times, since XS never frees a key", () => {
    const vocabulary = new Vocabulary([]);
    for (let i = 0; i < 32; i++)
      assert.equal(look(`{"k${i}":1}`, vocabulary).unknownKey, undefined);
    assert.deepEqual(look('{"k0":"a","cmd":["b","c"],"new":{"x\\"y":1}}', vocabulary), {
      text: '{"k0":"a","cmd":["b","c"],""   :{""    :1}}',
      unknownKey: "new",
    });
    assert.ok(!vocabulary.keys.includes("k0"));
  });

  it("are caught where no colon follows, and when they are long", () => {
    const { text } = look(`{"cmd":1, "${"x".repeat(41)}" oops`, new Vocabulary([]));
    assert.equal(text.includes("x"), false);
  });
});

describe("the quick look at a line", () => {
  const known = (key) => ["cmd", "at"].includes(key);
  const vocabulary = { has: known, admit: known };

  it("passes sound lines, as JavaScript and Python write them", () => {
    const steps = Array(30).fill({ at: [[1, 2, 3]], cmd: ["red", 'a"]', "\\"] });
    const line = JSON.stringify({ cmd: "{{{{{{{{{", at: steps });
    assert.ok(isPlain(line, vocabulary));
    assert.ok(isPlain(line.replace(/[,:]/g, "$& "), vocabulary));
  });

  it("passes none that the walk over its bytes would stop", () => {
    const token = fc.constantFrom(
      ...['"cmd":', '"at":', '"cmd"', '"new"', '"new":', '"]"', '"\\\\"', '"\\""', '"'],
      ...["{", "}", "[", "]", ",", ":", " ", "1", "[[[[", '{"at":[', "0,".repeat(199)],
    );
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 12, depthSize: "max" },
        fc.constantFrom(1, "new", "]}", '\\"', Array(199).fill(0)),
        fc.array(tie("json"), { minLength: 1, maxLength: 2 }),
        fc.dictionary(fc.constantFrom("cmd", "at", "cmd", "at", "new"), tie("json"), {
          maxKeys: 2,
        }),
      ),
    }));
    const line = fc.oneof(
      fc.array(token, { maxLength: 14 }).map((tokens) => `{"at":${tokens.join("")}}`),
      json.map((at) => JSON.stringify({ at })),
    );
    const verdicts = new Set();
    const property = fc.property(line, (text) => {
      try {
        JSON.parse(text);
      } catch {
        // The parser stops at the first fault, so what stands behind it does no harm.
        return;
      }
      verdicts.add(isPlain(text, vocabulary));
      if (!isPlain(text, vocabulary)) return;
      assert.deepEqual(guardLine(Buffer.from(text), vocabulary), { text, unknownKey: undefined });
    });
    fc.assert(property, { seed: 9, numRuns: 5000 });
    assert.equal(verdicts.size, 2);
  });

  it("holds each limit exactly, and stops an unknown key in a broken line", () => {
    const nested = (depth) => `{"at":${'["]",'.repeat(depth - 1)}0${"]".repeat(depth - 1)}}`;
    const list = (values) => `{"at":[${Array(values - 1).fill(0)}]}`;
    const verdicts = [nested(8), nested(9), list(400), list(401), '{"at":1,"new" oops', '{"new'];
    assert.deepEqual(
      verdicts.map((text) => isPlain(text, vocabulary)),
      [true, false, true, false, false, false],
    );
  });
});

describe("UTF-8", () => {
  it("is written and read as Node does", () => {
    const property = fc.property(
      fc.string({ unit: "binary", maxLength: 80, size: "max" }),
      (text) => {
        const bytes = new TextEncoder().encode(text);
        assert.deepEqual(encode(text), bytes);
        assert.equal(decode(bytes), text);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  it("is refused where Node refuses it", () => {
    const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    const byte = fc.constantFrom(
      0x41,
      0x80,
      0x8f,
      0x90,
      0xa0,
      0xbf,
      0xc0,
      0xc2,
      0xe0,
      0xed,
      0xf0,
      0xf4,
      0xff,
    );
    const property = fc.property(fc.array(byte, { maxLength: 4 }), (list) => {
      const bytes = Uint8Array.from(list);
      const text = decode(bytes);
      if (text === undefined) assert.throws(() => strict.decode(bytes));
      else assert.equal(text, strict.decode(bytes));
    });
    fc.assert(property, { seed: 7, numRuns: 5000 });
  });
});

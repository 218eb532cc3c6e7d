import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { LineReader } from "../../modules/control/line-reader.js";
import { screen } from "../../modules/control/screen.js";
import { decode, encode } from "../../modules/control/utf8.js";

const STATUS = '{"cmd":"status"}';

/** What a reader makes of these pieces: each line's text, or its error after "!". */
function read(...pieces) {
  const found = [];
  const reader = new LineReader({
    onLine(line) {
      try {
        found.push(screen(line, { includes: () => true }, []).text);
      } catch ({ message }) {
        found.push(`!${message}`);
      }
    },
    onBadLine: (error) => found.push(`!${error}`),
  });
  for (const piece of pieces.map((it) => Buffer.from(it))) reader.push(piece, piece.length);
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
        const bytes = Buffer.concat([...pieces, `\n${STATUS}\n`].map((it) => Buffer.from(it)));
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
  const look = (text, strangers) => screen(Buffer.from(text), ["cmd", "steps"], strangers);

  it("reach the parser only 32 times, since XS never frees a key", () => {
    const strangers = [];
    for (let i = 0; i < 32; i++) assert.equal(look(`{"k${i}":1}`, strangers).stranger, undefined);
    assert.deepEqual(look('{"k0":"a","cmd":["b","c"],"new":{"x\\"y":1}}', strangers), {
      text: '{"k0":"a","cmd":["b","c"],""   :{""    :1}}',
      stranger: "new",
    });
    assert.equal(strangers.length, 32);
  });

  it("are caught where no colon follows, and when they are long", () => {
    assert.equal(look(`{"cmd":1, "${"x".repeat(41)}" oops`, []).text.includes("x"), false);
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

import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { decodeText } from "../../hosts/shared/text/decode.js";
import { InputError } from "../../hosts/shared/text/input-error.js";
import { parseJson, parseJsonLines } from "../../hosts/shared/text/json.js";

const TEXT = '{ "name": "左眼" }\n';

describe("decoding", () => {
  for (const mark of ["", "\ufeff"]) {
    const encodings = {
      "UTF-8": Buffer.from(mark + TEXT),
      "UTF-16 LE": Buffer.from(mark + TEXT, "utf16le"),
      "UTF-16 BE": Buffer.from(mark + TEXT, "utf16le").swap16(),
    };
    for (const [name, bytes] of Object.entries(encodings)) {
      it(`reads ${name} ${mark ? "with" : "without"} a byte-order mark`, () => {
        assert.equal(decodeText(bytes, "f"), TEXT);
      });
    }
  }

  it("names what it will not guess", () => {
    const gbk = Buffer.from('{\r\n "name": "\xd7\xf3\xd1\xdb" }', "latin1");
    assert.throws(() => decodeText(gbk, "f"), /f:2:11: .*legacy code page.*save the file as UTF-8/);
    assert.throws(() => decodeText(Buffer.from("\xff\xfe\0\0{\0\0\0", "latin1"), "f"), /UTF-32/);
    assert.throws(() => decodeText(Buffer.from("PK\x03\x04\0\0"), "f"), /not a text file/);
  });
});

describe("JSON as people write it", () => {
  it("may have comments, trailing commas, odd spaces and any line end", () => {
    const text =
      '# top\n\n{ // one\n"a":\u3000[1,\u00a02,], /* two */\n"b": "# //\u00a0", # 3\n}\n';
    for (const end of ["\n", "\r\n", "\r"]) {
      const { value } = parseJson(text.replaceAll("\n", end), "f");
      assert.deepEqual(value, { a: [1, 2], b: "# //\u00a0" });
    }
  });

  const refusals = [
    ['{\n  "a": 1,\n  "a": 2\n}', /^f:3:3: the key "a" is given twice/],
    ["{ “a”: 1 }", /^f:1:3: curly quotes/],
    ['{ "a": "b” }', /^f:1:10: curly quotes/],
    ['{ "a”: "b" }', /^f:1:5: curly quotes/],
    ["{ 'a': 1 }", /^f:1:3: JSON has no single quotes/],
    ['{ "a"：1 }', /^f:1:6: "：" is a full-width character; replace it with :/],
    ['{ "a": 1，"b": 2 }', /^f:1:9: "，" is a full-width character; replace it with ,/],
    ['{ "a": １２ }', /^f:1:8: "１" is a full-width/],
    ['{ "a": 0x3A }', /^f:1:8: JSON has no hex numbers; write "0x3A" in quotes/],
    ['{ "a": 20mA }', /^f:1:8: "20mA" is not a JSON number/],
    ['{ "a": 0,5 }', /^f:1:9: a number has no comma/],
    ['{ "a": True }', /^f:1:8: write true in lower case/],
    ['{ "a": #F80 }', /^f:1:8: "#F80" is not JSON; keys and texts go in double quotes/],
    ["{ a: 1 }", /^f:1:3: "a" is not JSON/],
    ['{ "a": 1\n  "b": 2 }', /^f:2:3: a comma is missing/],
    ['{ "a": [1]\n', /^f:2:1: a "}" is missing/],
    ["{}\n{}", /^f:2:1: there is more after the end/],
    ["[".repeat(100_000), /^f:1:65: nested more than 64 deep/],
    [" \n// nothing\n", /^f: the file is empty/],
  ];
  for (const [text, message] of refusals) {
    it(`refuses ${JSON.stringify(text.slice(0, 30))} with the cause`, () => {
      assert.throws(() => parseJson(text, "f"), { name: "InputError", message });
    });
  }

  it("finds a path, or as much of it as there is", () => {
    const json = parseJson('// top\n{ "a": [\n  1,\n  { "b": 2 }\n] }', "f");
    const place = (...path) => {
      const { line, column } = json.locate({ path, message: "" });
      return `${line}:${column}`;
    };
    assert.deepEqual(
      [place(), place("a"), place("a", 1, "b"), place("a", 1, "c")],
      ["2:1", "2:3", "4:5", "4:3"],
    );
  });

  it("reads what JSON.parse reads", () => {
    const property = fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
      const text = JSON.stringify(value, null, 1);
      assert.deepEqual(parseJson(text, "f").value, JSON.parse(text));
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
    assert.deepEqual(Object.keys(parseJson('{ "__proto__": {} }', "f").value), ["__proto__"]);
  });

  it("throws nothing but an InputError", () => {
    const piece = fc.constantFrom(...'{}[]:,"\n /*#\\a1“\ufeff\u2028', "//", '"a"', "null");
    const property = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      for (const parse of [parseJson, parseJsonLines]) {
        try {
          parse(pieces.join(""), "f");
        } catch (error) {
          assert.ok(error instanceof InputError, error);
        }
      }
    });
    fc.assert(property, { seed: 5, numRuns: 3000 });
  });
});

describe("JSON lines", () => {
  const read = (text) => parseJsonLines(text, "f").map(({ line, value }) => `${line}=${value.n}`);

  it("keep their line numbers past blank lines and comments", () => {
    assert.deepEqual(read('// a\r\n{"n":1}\r\n\r\n# b\r\n{"n":2,}, // c\r\n'), ["2=1", "5=2"]);
  });

  it("may be indented over several lines, joined from two files, or in one list", () => {
    assert.deepEqual(read('{\n "n": 1\n}\n\ufeff{"n":2}'), ["1=1", "4=2"]);
    assert.deepEqual(read('[\n{"n":1},\n{"n":2},\n]'), ["2=1", "3=2"]);
  });

  it("may be pasted with their code fence", () => {
    assert.deepEqual(read('```json\n{"n":1}\n```\n'), ["2=1"]);
  });

  it("have each bad line told, and no good one", () => {
    const text = '{"n":1\n{"n":2}\nhello there\n{"n":0x4}\n{"n":5}\n';
    assert.throws(
      () => read(text),
      ({ problems }) => problems.map(({ line }) => line).join() === "1,3,4",
    );
  });

  it("are not lost in a comment that has no end", () => {
    assert.throws(() => read('{"n":1}\n/* off\n{"n":2}\n'), /f:2:1: this comment has no "\*\/"/);
  });
});

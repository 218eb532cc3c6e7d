import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "mocha";
import { STATES } from "../../modules/robot/shows/states.js";
import { smallBoard } from "../support/board-file.js";
import { execute, folderWith, jsonLines, ROOT } from "../support/command.js";
import { findProgram, needs } from "../support/needs.js";

const LAUNCH = ["scripts/launch.js", "hosts/node/cli.ts"];
const END = { event: "end", violations: [], unavoidable: [] };
const SOLID = '{"at":100,"id":1,"cmd":"play","zone":"all","effect":"solid","color":"#204080"}\n';

function awlights(args, { folder = ROOT, input = "" } = {}) {
  return execute(process.execPath, [...LAUNCH, ...args], { env: { INIT_CWD: folder }, input });
}

function assertRefused({ status, stdout, stderr }, message) {
  assert.match(stderr, message);
  assert.doesNotMatch(stderr, /^\s+at /m);
  assert.deepEqual({ status, stdout }, { status: 2, stdout: "" });
}

describe("awlights run", () => {
  it("tours the states and ends by itself, with an input that stays open and silent", async () => {
    const { status, stdout, stderr } = await awlights(["run"], { input: () => undefined });
    const lines = jsonLines(stdout);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    assert.deepEqual(
      lines.filter(({ ok }) => ok).map(({ id }) => id),
      Object.keys(STATES),
    );
    assert.deepEqual(lines.at(-1), END);
  });

  it("is npm start: only JSON lines, paths from the user's folder, a trace that replays", async () => {
    const folder = folderWith({ "solid.jsonl": SOLID });
    const args = ["--prefix", ROOT, "start", "--", "--scenario", "solid.jsonl", "--trace", "t"];
    const run = await execute("npm", args, { cwd: folder });
    assert.deepEqual(jsonLines(run.stdout), [{ id: 1, ok: true }, END]);
    assert.equal(run.status, 0);

    const times = jsonLines(readFileSync(join(folder, "t"), "utf8")).map(({ us }) => us);
    assert.ok(times.every((us, i) => i === 0 || us >= times[i - 1]));
    assert.ok(times.at(-1) > 100_000 && times.at(-1) < 1_110_000);
    const replay = await awlights(["replay", "t"], { folder });
    assert.equal(replay.stdout.match(/: 36 lit/g).length, 4);
    assert.equal(replay.status, 0);
  });

  it("answers each line of standard input, however many, and a last one with no line feed", async () => {
    const ids = Array.from({ length: 100 }, (_, id) => id);
    const commands = ids.map((id) => JSON.stringify({ id, cmd: "status" })).join("\r\n");
    const input = `{"cmd":"${"x".repeat(200_000)}"}\n\n${commands}`;
    const folder = folderWith({ "empty.jsonl": "" });
    const { stdout } = await awlights(["run", "--scenario", "empty.jsonl"], { folder, input });
    const [tooLong, ...rest] = jsonLines(stdout);
    assert.equal(tooLong.ok, false);
    assert.deepEqual(rest.pop(), END);
    assert.deepEqual(
      rest.map(({ id }) => id),
      ids,
    );
  });

  it("leaves the tour out for piped commands", async () => {
    const { stdout } = await awlights(["run"], { input: '{"id":1,"cmd":"status"}\n' });
    const [{ id, state }, ...rest] = jsonLines(stdout);
    assert.deepEqual([id, state, rest], [1, null, [END]]);
  });

  it("converses with a peer that waits for each reply", async () => {
    const input = ({ stdin, stdout }) => {
      stdin.write('{"id":"first","cmd":"brightness","value":0.5}\n');
      stdout.on("data", (text) => {
        if (text.includes("first")) stdin.end('{"id":"second","cmd":"status"}\n');
      });
    };
    const { stdout } = await awlights(["run", "--seconds", "1"], { input });
    assert.equal(jsonLines(stdout).find(({ id }) => id === "second").brightness, 0.5);
  });

  it("ends at --seconds, and says when input was left unread", async () => {
    const folder = folderWith({ "late.jsonl": '{"at":501,"id":"late","cmd":"status"}' });
    const args = ["run", "--scenario", "late.jsonl", "--seconds", "0.5000004"];
    const [quiet, busy] = await Promise.all([
      awlights(args, { folder }),
      awlights(["run", "--seconds", "0.1"], { input: '{"cmd":"status"}\n'.repeat(100) }),
    ]);
    assert.deepEqual(jsonLines(quiet.stdout), [END]);
    assert.match(busy.stderr, /before all of standard input was read/);
    assert.deepEqual(jsonLines(busy.stdout).at(-1), END);
  });

  it("stops quietly when its reader has gone", async () => {
    const input = (child) => child.stdout.destroy();
    const { status, stderr } = await awlights(["run", "--seconds", "100000000"], { input });
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  });

  it("refuses bad arguments and files with status 2, a message and no stack", async () => {
    const folder = folderWith({ "bad.jsonl": `${SOLID}{"at":-1,"cmd":"status"}`, ok: SOLID });
    const cases = [
      [["run", "--seconds", "soon"], /number of seconds/],
      [["run", "--headles"], /Did you mean --headless/],
      [["run", "--board", "none.json"], /none.json: there is no such file/],
      [["run", "--scenario", "bad.jsonl"], /bad.jsonl:2:\d+: .*at/],
      [["run", "--trace", "no/such/folder"], /cannot write the trace/],
      [["run", "--scenario", "ok", "--trace", "./ok"], /also an input/],
      [[], /Usage: awlights/],
    ];
    const results = await Promise.all(cases.map(([args]) => awlights(args, { folder })));
    results.forEach((result, i) => assertRefused(result, cases[i][1]));
    assert.equal(readFileSync(join(folder, "ok"), "utf8"), SOLID);
  });

  it("draws in a terminal, takes a typed state, and gives the terminal back", async function () {
    needs(this, "util-linux's script", process.platform === "linux" && findProgram("script"));
    const cues = [
      ["Ctrl-C quits", "charging\r"],
      ["name=charging", "\x03"],
    ];
    const input = ({ stdin, stdout }) => {
      let seen = "";
      stdout.on("data", (text) => {
        if (cues[0] && (seen += text).includes(cues[0][0])) stdin.write(cues.shift()[1]);
      });
    };
    const folder = folderWith({ "long.jsonl": `${SOLID}{"at":50000,"cmd":"status"}` });
    const line = `"${process.execPath}" ${LAUNCH.join(" ")} run --scenario long.jsonl; stty -a`;
    const options = { input, env: { INIT_CWD: folder, TERM: "xterm" } };
    const { stdout } = await execute("script", ["-qec", line, "/dev/null"], options);
    const [during, afterwards] = stdout.split("\x1b[?1049l");
    assert.match(during, /name=charging/);
    assert.ok(during.endsWith("\x1b[?7h\x1b[?25h"));
    assert.match(afterwards, /0 violations[^]* icanon[^]* echo /);
  });
});

describe("awlights", () => {
  it("has --help and --version", async () => {
    const [help, version] = await Promise.all([awlights(["--help"]), awlights(["--version"])]);
    for (const command of ["run", "replay", "check", "studio"]) {
      assert.match(help.stdout, new RegExp(`^  ${command} `, "m"));
    }
    assert.equal(version.stdout, `${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
    assert.deepEqual([help.status, version.status], [0, 0]);
  });
});

describe("a board's warnings", () => {
  const folderFor = (changes) => folderWith({ "board.json": smallBoard(changes) });

  it("are told by run, which obeys piped commands though the board has no UART", async () => {
    const input = '{"id":1,"cmd":"status"}\n';
    const args = ["run", "--board", "board.json"];
    const { status, stdout, stderr } = await awlights(args, { folder: folderFor({}), input });
    assert.match(stderr, /^board.json:1:1: warning: the board has no "uart".*\n$/);
    assert.ok(jsonLines(stdout).some(({ id, ok }) => id === 1 && ok));
    assert.equal(status, 0);
  });

  it("are told once by check, which still passes", async () => {
    const folder = folderFor({ uart: { port: 2 } });
    const args = ["check", "board.json", join(ROOT, "examples/shows/party.json")];
    const { status, stderr } = await awlights(args, { folder });
    assert.match(stderr, /^board.json:\d+:\d+: warning: uart.port: .*port 1 is opened.*\n$/);
    assert.equal(status, 0);
  });

  it("do not cover a watchdog's unknown warning, which is a mistake", async () => {
    const folder = folderFor({ uart: {}, watchdog: { timeout: 500, warn: "ofline" } });
    for (const args of [["check"], ["run", "--board"]]) {
      const result = await awlights([...args, "board.json"], { folder });
      assertRefused(result, /watchdog.warn: unknown warning "ofline"; did you mean "offline"/);
    }
  });
});

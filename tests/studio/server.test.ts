import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { after, before, describe, it } from "mocha";
import { InputError } from "../../hosts/node/files/index.js";
import { serveStudio } from "../../hosts/node/studio.js";

const STUDIO = ["--import", "tsx", "hosts/node/cli.ts", "studio"];

describe("the studio's server", () => {
  let server;
  before(async () => (server = await serveStudio({ port: 0 })));
  after(() => server.close());

  /** Always to our own server, whatever the headers say. */
  async function ask(path, options = {}) {
    const { port } = server.address();
    const asking = request({ host: "127.0.0.1", port, path, agent: false, ...options });
    const [response] = await once(asking.end(), "response");
    return response.resume();
  }

  it("serves its own files on loopback, under a strict policy", async () => {
    assert.equal(server.address().address, "127.0.0.1");
    for (const path of ["/", "/?x=1", "/studio.js", "/studio.css", "/icon.svg", "/board.json"]) {
      const { statusCode, headers } = await ask(path);
      assert.equal(statusCode, 200, path);
      assert.match(headers["content-security-policy"], /^default-src 'none'/);
      assert.doesNotMatch(headers["content-security-policy"], /unsafe|\*|http/);
    }
  });

  it("refuses other paths, methods and host names", async () => {
    for (const path of ["/main.ts", "/../../package.json", "/%", "//"]) {
      assert.equal((await ask(path)).statusCode, 404, path);
    }
    assert.equal((await ask("/", { method: "POST" })).statusCode, 405);
    const statusFor = async (host) => (await ask("/board.json", { headers: { host } })).statusCode;
    assert.equal(await statusFor("localhost:9000"), 200);
    for (const host of ["site.invalid", "localhost.invalid", "127.0.0.1.invalid:80"]) {
      assert.equal(await statusFor(host), 403, host);
    }
  });

  it("refuses a bad port or board before it listens", async () => {
    const refused = (options, pattern) =>
      assert.rejects(
        serveStudio(options),
        (it) => it instanceof InputError && pattern.test(it.message),
      );
    for (const port of ["", "abc", "-1", "1.5", "65536", "0x50"]) {
      await refused({ port }, /--port must be a whole number/);
    }
    await refused({ port: 0, board: "absent.json" }, /absent.json: there is no such file/);
  });

  it("exits with status 2 when its port is taken", () => {
    const { port } = server.address();
    const { status, stderr } = spawnSync(process.execPath, [...STUDIO, "--port", String(port)]);
    assert.equal(status, 2);
    assert.match(String(stderr), new RegExp(`^port ${port} is in use.*--port`));
  });

  it("prints its address, serves the board given, and ends on Ctrl+C", async () => {
    const args = [...STUDIO, "--port", "0", "--board", "boards/five-chips.json"];
    const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
    const exited = once(child, "exit");
    try {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(child.stdout, "data"));
      assert.equal((await (await fetch(`${url}board.json`)).json()).chips.length, 6);
    } finally {
      child.kill("SIGINT");
    }
    assert.deepEqual(await exited, [0, null]);
  });
});

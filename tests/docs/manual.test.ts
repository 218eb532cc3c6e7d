/** The manual's examples compile or run, and its links lead somewhere. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, it } from "mocha";
import ts from "typescript";
import { folderWith, ROOT, succeed } from "../support/command.js";
import { startRobot } from "../support/robot.js";

const PAGES = ["README.md", "README.zh-CN.md"]
  .concat(readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`))
  .filter((name) => name.endsWith(".md"));

const read = (page) => readFileSync(join(ROOT, page), "utf8");

function blocks(language, pages = PAGES) {
  const fenced = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms");
  return pages.flatMap((page) =>
    [...read(page).matchAll(fenced)].map(([, code], i) => ({ name: `${page}#${i + 1}`, code })),
  );
}

/** What a Moddable app has without an import. */
const GLOBALS = `
import type { DigitalClass, I2CClass } from "awlights/modules/base/io";
declare global {
  function trace(...parts: unknown[]): void;
  const device: {
    I2C: { default: { io: I2CClass; data: number; clock: number } };
    io: { Digital: DigitalClass };
  };
}`;

/** The package's names, to the source behind them. */
function sourcePaths() {
  const { exports } = JSON.parse(read("package.json"));
  const paths = { "awlights/modules/*": [join(ROOT, "modules/*.ts")] };
  for (const [name, { default: built }] of Object.entries(exports)) {
    if (!built) continue;
    const source = join(ROOT, built.replace("dist/", "").replace(/js$/, "ts"));
    paths[join("awlights", name)] = [source];
    const chip = /drivers\/(\w+)/.exec(name)?.[1].toUpperCase();
    if (!chip) continue;
    paths[`embedded:peripheral/LED/${chip}`] = [join(dirname(source), "ecma419.ts")];
    paths[`embedded:io/provider/${chip}`] = [join(dirname(source), "provider.ts")];
  }
  return paths;
}

function typeErrors(examples) {
  const files = { "globals.mts": GLOBALS };
  for (const name of ["board.json", "states.json"]) files[name] = read(`template/${name}`);
  for (const { name, code } of examples) files[`${name.replace(/\W/g, "_")}.mts`] = code;
  const folder = folderWith(files);
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const roots = Object.keys(files)
    .filter((name) => name.endsWith("ts"))
    .map((name) => join(folder, name));
  const program = ts.createProgram([...roots, join(ROOT, "hosts/moddable.d.ts")], {
    ...options,
    ...{ noEmit: true, declaration: false, rootDir: undefined, paths: sourcePaths() },
    typeRoots: [join(ROOT, "node_modules/@types")],
  });
  return roots
    .map((root) => program.getSourceFile(root))
    .flatMap((file) => ts.getPreEmitDiagnostics(program, file))
    .map((it) => `${it.file?.fileName}: ${ts.flattenDiagnosticMessageText(it.messageText, " ")}`);
}

function anchorsOf(page) {
  const headings = [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, text]) => text.toLowerCase());
  return headings.map((text) => text.replace(/[^\p{L}\d -]/gu, "").replaceAll(" ", "-"));
}

describe("the manual", () => {
  it("has TypeScript examples that compile, where a wrong one would not", () => {
    const wrong = 'import type { Robot } from "awlights";\n(({}) as Robot).state(1);';
    const examples = blocks("ts");
    assert.ok(examples.length > 30);
    const errors = typeErrors([...examples, { name: "wrong", code: wrong }]);
    assert.deepEqual(
      errors.filter((error) => !error.includes("wrong.mts")),
      [],
    );
    assert.equal(errors.length, 1);
  }).timeout(300_000);

  it("has emulator examples whose assertions hold", async () => {
    const examples = blocks("ts", ["docs/emulator.md"]);
    const folder = folderWith({
      "board.json": read("boards/a2.json"),
      "tsconfig.json": { compilerOptions: { paths: sourcePaths() } },
      "all.mts": examples.map((_, i) => `import "./${i}.mts";`).join("\n"),
      ...Object.fromEntries(examples.map(({ code }, i) => [`${i}.mts`, code])),
    });
    assert.ok(examples.length > 0);
    await succeed(process.execPath, [join(ROOT, "node_modules/tsx/dist/cli.mjs"), "all.mts"], {
      cwd: folder,
    });
  });

  it("has commands that the robot accepts", () => {
    const commands = blocks("jsonl").map(({ name, code }) => {
      const { machine } = startRobot();
      const refusals = [];
      machine.uart.onLine = (line) => JSON.parse(line).ok === false && refusals.push(line);
      const lines = code
        .trim()
        .split("\n")
        .map((line) => ({ ...JSON.parse(line), at: undefined }));
      for (const line of lines.filter(({ cmd }) => cmd)) {
        machine.uart.send(`${JSON.stringify(line)}\n`);
        machine.run(200);
      }
      assert.deepEqual(refusals, [], name);
      return lines.filter(({ cmd }) => cmd).length;
    });
    assert.ok(commands.reduce((sum, count) => sum + count) > 10);
  });

  it("has links that lead to a file, and to a heading in it", () => {
    for (const page of PAGES) {
      for (const [, link] of read(page).matchAll(/(?:\]\(|src=")(?!http)([^)"]+)/g)) {
        const [path, anchor] = link.split("#");
        const target = path ? join(dirname(page), path) : page;
        assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
        if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${page}: ${link}`);
      }
    }
  });
});

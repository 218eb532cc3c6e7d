/** Compiles XS, from the npm package's sources, for a bare RV32 core. It is kept beside them. */
import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { installXSSources } from "../xs/install.js";

export const QEMU = "qemu-system-riscv32";
const GCC = "riscv64-unknown-elf-gcc";
const HERE = import.meta.dirname;

/** `-Os` is the SDK's choice. Without the release library, string functions work byte by byte. */
const TARGET = [
  ...["-march=rv32imac", "-misa-spec=2.2", "-mabi=ilp32", "-mcmodel=medany", "-Os"],
  ...["--specs=picolibc.specs", "--picolibc-buildtype=release"],
];

const MEMORY = {
  __flash: "0x80000000",
  __flash_size: "0x400000",
  __ram: "0x80400000",
  __ram_size: "0xfc00000",
  __stack_size: "0x100000",
};

type Edits = Record<string, [from: string, to: string][]>;

/** What makes this XS run as a linked app of the SDK does, and lets its collections be counted. */
const EDITS: Edits = {
  // String literals and the code of closures stay in flash, and are not copied at each use.
  "xsRun.c": [
    ["\t\tXS_CODE_STRING:\n", "XS_CODE_STRING: goto XS_CODE_STRING_ARCHIVE;\n"],
    ["\t\tXS_CODE_CODE:\n", "XS_CODE_CODE: goto XS_CODE_CODE_ARCHIVE;\n"],
  ],
  // Between typed arrays of one type, the SDK's `set` copies memory.
  "xsDataView.c": [
    [
      "if (dispatch == sourceDispatch) {\n\t\t\tc_memcpy(data->",
      "if (dispatch->value.typedArray.dispatch == sourceDispatch->value.typedArray.dispatch) {\nc_memcpy(data->",
    ],
  ],
  "xsMemory.c": [["void fxCollect(txMachine*", "void fxCollectUncounted(txMachine*"]],
};

/** The interpreter keeps its frame in a register, where the sampler cannot see it. */
const SAMPLED: Edits = {
  ...EDITS,
  "xsRun.c": [...EDITS["xsRun.c"], ["#define mxFrame frame", "#define mxFrame (the->frame)"]],
};

const UNUSED = ["xsSnapshot.c", "xsProfile.c", "xsLockdown.c", "xsmc.c"];

/** The Debian packages that this machine lacks. */
export function missingPackages(): string[] {
  const works = (tool: string, ...args: string[]): boolean =>
    spawnSync(tool, args, { input: "#include <picolibc.h>" }).status === 0;
  const found = {
    "gcc-riscv64-unknown-elf": works(GCC, "--version"),
    "picolibc-riscv64-unknown-elf": works(GCC, ...TARGET, "-E", "-"),
    "qemu-system-misc": works(QEMU, "--version"),
  };
  return Object.entries(found).flatMap(([name, there]) => (there ? [] : [name]));
}

function edited(file: string, edits: Edits): string {
  let text = readFileSync(file, "utf8");
  for (const [from, to] of edits[basename(file)] ?? []) {
    if (text.split(from).length !== 2) throw new Error(`${file} must hold this once: ${from}`);
    text = text.replace(from, to);
  }
  return text;
}

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  return names.filter((name) => !UNUSED.includes(name)).map((name) => join(folder, name));
}

async function compile(xs: string, edits: Edits, folder: string): Promise<string> {
  const sources = [...filesIn(join(xs, "sources"), /\.c$/), ...filesIn(HERE, /\.c$/)];
  for (const file of sources) writeFileSync(join(folder, basename(file)), edited(file, edits));
  const args = [
    ...TARGET,
    ...["-w", "-fno-strict-aliasing", "-ffunction-sections", "--oslib=semihost", "--crt0=semihost"],
    ...['-DXSPLATFORM="platform.h"', "-DmxParse", "-DmxRun", "-DmxNoConsole", "-DmxBoundsCheck"],
    ...[HERE, join(xs, "sources"), join(xs, "platforms")].map((path) => `-I${path}`),
    ...Object.entries(MEMORY).map(([name, value]) => `-Wl,--defsym=${name}=${value}`),
    ...sources.map((file) => basename(file)),
    ...["-lm", "-o", "xs.elf"],
  ];
  await promisify(execFile)(GCC, args, { cwd: folder });
  return join(folder, "xs.elf");
}

/** The path of the program, which is built if these sources have not been yet. */
export async function buildCore(sampled: boolean): Promise<string> {
  const { xs, cache } = installXSSources();
  const hash = createHash("sha256");
  for (const file of filesIn(HERE, /\.[ch]$|^build\.ts$/)) hash.update(readFileSync(file));
  const program = join(
    cache,
    `rv32-${hash.digest("hex").slice(0, 12)}${sampled ? "-sampled" : ""}`,
  );
  if (existsSync(program)) return program;

  console.error("Compiling XS for RV32 (once, about half a minute)...");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(`${program}-`);
  try {
    renameSync(await compile(xs, sampled ? SAMPLED : EDITS, folder), program);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return program;
}

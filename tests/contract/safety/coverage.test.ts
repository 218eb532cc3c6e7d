/** A method that no trial calls is outside the promise. The type checker says which there are. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { before, describe, it } from "mocha";
import ts from "typescript";
import { AW20036 } from "../../../modules/drivers/aw20036/aw20036.js";
import { AW20144 } from "../../../modules/drivers/aw20144/aw20144.js";
import { AW9106 } from "../../../modules/drivers/aw9106/aw9106.js";
import { AW9523B } from "../../../modules/drivers/aw9523b/aw9523b.js";
import { AW9818 } from "../../../modules/drivers/aw9818/aw9818.js";
import { Digital, DigitalBank } from "../../../modules/drivers/expander/digital.js";
import { ClockGroup } from "../../../modules/drivers/shared/clock-group.js";
import { PatternController } from "../../../modules/drivers/shared/pattern-controller.js";
import { Robot } from "../../../modules/robot/robot.js";
import { ALONE, IN_A_GROUP, IN_THE_ROBOT } from "./subjects.js";
import { holdsFor } from "./trial.js";

const MOST_ROUNDS = 60;

const matrix = (name) => [ALONE[name], IN_A_GROUP[name]];

/** Each class that users hold, its module, the subjects that use it, and its type if that differs. */
const CLASSES = [
  [AW20036, "drivers/aw20036/aw20036", matrix("AW20036")],
  [AW20144, "drivers/aw20144/aw20144", matrix("AW20144")],
  [AW9818, "drivers/aw9818/aw9818", matrix("AW9818")],
  [AW9523B, "drivers/aw9523b/aw9523b", [ALONE.AW9523B]],
  [AW9106, "drivers/aw9106/aw9106", [ALONE.AW9106]],
  [PatternController, "drivers/shared/pattern-controller", [ALONE.AW20036], "Pattern"],
  [ClockGroup, "drivers/shared/clock-group", [IN_A_GROUP.AW20036]],
  [Digital, "drivers/expander/digital", [ALONE.AW9523B]],
  [DigitalBank, "drivers/expander/digital", [ALONE.AW9523B]],
  [Robot, "robot/robot", [IN_THE_ROBOT.AW9523B]],
];

const pathOf = (module) => fileURLToPath(new URL(`../../../modules/${module}.ts`, import.meta.url));

function isPublicCall(member) {
  const [declaration] = member.declarations;
  const hidden =
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const internal = member.getJsDocTags().some(({ name }) => name === "internal");
  const callable = member.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor);
  return callable && !hidden && !internal && !member.name.startsWith("#");
}

/** The methods and accessors that users may call, inherited ones included. */
function publicCalls(program, module, type) {
  const checker = program.getTypeChecker();
  const file = checker.getSymbolAtLocation(program.getSourceFile(pathOf(module)));
  const symbol = checker.tryGetMemberInModuleExports(type, file);
  const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
  return members.filter(isPublicCall).map(({ name }) => name);
}

/** Those of `names` that `use` does not call. An object's calls of its own methods do not count. */
function uncalled({ prototype }, names, use) {
  const left = new Set(names);
  const busy = new Set();
  const counted = (name, method) =>
    function (...args) {
      if (busy.has(this)) return method.apply(this, args);
      left.delete(name);
      busy.add(this);
      try {
        return method.apply(this, args);
      } finally {
        busy.delete(this);
      }
    };
  const originals = Object.getOwnPropertyDescriptors(prototype);
  for (const name of names) {
    let owner = prototype;
    while (!Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner);
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    for (const part of ["value", "get", "set"]) {
      if (descriptor[part]) descriptor[part] = counted(name, descriptor[part]);
    }
    Object.defineProperty(prototype, name, descriptor);
  }
  try {
    use(left);
  } finally {
    for (const name of names) Reflect.deleteProperty(prototype, name);
    Object.defineProperties(prototype, originals);
  }
  return [...left];
}

describe("the trials call every public method", () => {
  let program;
  before(() => {
    const files = CLASSES.map(([, module]) => pathOf(module));
    program = ts.createProgram(files, { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
  });

  for (const [Class, module, subjects, type = Class.name] of CLASSES) {
    it(`of ${type}`, () => {
      const names = publicCalls(program, module, type);
      assert.ok(names.length > 2);
      const use = (left) => {
        for (let seed = 0; seed < MOST_ROUNDS && left.size > 0; seed++) {
          for (const subject of subjects)
            holdsFor({ ...subject, switches: [{}] }, { runs: 3, seed });
        }
      };
      assert.deepEqual(uncalled(Class, names, use), []);
    });
  }

  it("or else are told which they leave out", () => {
    class Lamp {
      on() {
        this.off();
      }
      off() {}
    }
    assert.deepEqual(
      uncalled(Lamp, ["on", "off"], () => new Lamp().on()),
      ["off"],
    );
  });
});

/**
 * A trial is a list of random steps, each a method of a user: a call of the firmware, a fault, or a
 * wait. The user keeps its own plain account of what it has asked, and holds the chips to it.
 */
import fc from "fast-check";

/** HUNT=50 makes 50 times as many trials, mixes the switches, and starts from SEED. */
const HUNT = Number(process.env.HUNT ?? 0);
const SEED = Number(process.env.SEED ?? 0);

export function runTrial(subject, switches, setup, steps) {
  const user = subject.start({ switches, ...setup });
  for (const [name, ...args] of steps) {
    user[name](...args);
    user.rig.assertClean();
  }
  user.finish();
  user.rig.assertClean();
}

/**
 * Runs `runs` seeded trials of a subject under each of its switches. A failure gives the arguments
 * of `runTrial` that repeat it, shrunk unless `shrink` is false.
 */
export function holdsFor(subject, { runs = subject.runs * (HUNT || 1), shrink = true } = {}) {
  const steps = fc.array(fc.oneof(...subject.steps), { maxLength: 40, size: "max" });
  const others = fc.array(fc.constantFrom(...subject.switches), { maxLength: HUNT ? 3 : 0 });
  subject.switches.forEach((setting, index) => {
    const switches = others.map((list) => Object.assign({}, ...list, setting));
    const trial = fc.noBias(fc.tuple(switches, fc.record(subject.setup), steps));
    const result = fc.check(
      fc.property(trial, (args) => runTrial(subject, ...args)),
      { seed: SEED + index, numRuns: runs, endOnFailure: !shrink },
    );
    if (!result.failed) return;
    const cause = result.errorInstance;
    const args = fc.stringify(result.counterexample[0]).replace(/"?__proto__"?:null,?/g, "");
    throw new Error(`${cause.message}\nin the trial ${args}`, { cause });
  });
}

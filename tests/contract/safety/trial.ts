/**
 * A trial is a list of random steps, each a method of a user: a call of the firmware, a fault, or a
 * wait. The user keeps its own plain account of what it has asked, and holds the chips to it.
 */
import fc from "fast-check";

/** HUNT=50 makes 50 times as many trials, mixes the switches, and starts from SEED. */
const HUNT = Number(process.env.HUNT ?? 0);
const SEED = Number(process.env.SEED ?? 0);

/** Steps of this weight or more are in every trial. */
const ALWAYS = 4;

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
 * Each trial leaves some kinds of step out. Those that remain then meet more often, and the state
 * that they build is less often swept away by a reset or a restart.
 */
function stepsOf({ steps }) {
  const kinds = fc.array(fc.boolean(), { minLength: steps.length, maxLength: steps.length });
  const numbered = steps.map(({ weight = 1, ...it }, kind) => ({
    weight,
    arbitrary: fc.tuple(fc.constant(kind), it.arbitrary ?? steps[kind]),
  }));
  const list = fc.array(fc.oneof(...numbered), { maxLength: 120, size: "max" });
  const isKept = (dropped, kind) => numbered[kind].weight >= ALWAYS || !dropped[kind];
  return fc
    .tuple(list, kinds)
    .map(([list, dropped]) =>
      list.filter(([kind]) => isKept(dropped, kind)).map(([, step]) => step),
    );
}

/**
 * Runs `runs` seeded trials of a subject under each of its switches. A failure gives the arguments
 * of `runTrial` that repeat it, shrunk. With `seeking`, only a failure with such a message counts,
 * and it is not shrunk.
 */
export function holdsFor(
  subject,
  { runs = subject.runs * (HUNT || 1), seed = SEED, seeking = undefined } = {},
) {
  const steps = stepsOf(subject);
  const others = fc.array(fc.constantFrom(...subject.switches), { maxLength: HUNT ? 3 : 0 });
  const attempt = (args) => {
    try {
      runTrial(subject, ...args);
    } catch (error) {
      if (seeking?.test(error.message) ?? true) throw error;
    }
  };
  subject.switches.forEach((setting, index) => {
    const switches = others.map((list) => Object.assign({}, ...list, setting));
    const trial = fc.noBias(fc.tuple(switches, fc.record(subject.setup), steps));
    const parameters = { seed: seed + index, numRuns: runs, endOnFailure: seeking !== undefined };
    const {
      failed,
      errorInstance: cause,
      counterexample,
    } = fc.check(fc.property(trial, attempt), parameters);
    if (!failed) return;
    const args = fc.stringify(counterexample[0]).replace(/"?__proto__"?:null,?/g, "");
    throw new Error(`${cause.message}\nin the trial ${args}`, { cause });
  });
}

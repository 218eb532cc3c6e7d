/** Who is tried: `start` makes a user, and `runs` is the number of trials under each switch. */
import { DRIVERS } from "../driver-bench.js";
import { AW20036User } from "./aw20036-user.js";
import { AW20144User } from "./aw20144-user.js";
import { AW9106User } from "./aw9106-user.js";
import { AW9818User } from "./aw9818-user.js";
import { CHIP_SETUP, CHIP_STEPS } from "./chip-user.js";
import { AW9523BUser, EXPANDER_SETUP } from "./expander-user.js";
import { groupSteps, GroupUser } from "./group-user.js";
import { MATRIX_STEPS } from "./matrix-user.js";
import { ROBOT_SETUP, ROBOT_STEPS, RobotUser } from "./robot-user.js";

const USERS = {
  AW20036: AW20036User,
  AW20144: AW20144User,
  AW9818: AW9818User,
  AW9523B: AW9523BUser,
  AW9106: AW9106User,
};

export const ALONE = {};
export const IN_A_GROUP = {};
export const IN_THE_ROBOT = {};

for (const chip of DRIVERS) {
  const { name, switches, expander } = chip;
  const User = USERS[name];
  const alone = (ALONE[name] = {
    switches,
    setup: { ...CHIP_SETUP, ...(expander && EXPANDER_SETUP) },
    steps: [...CHIP_STEPS, ...(expander ? [] : MATRIX_STEPS), ...User.steps],
    runs: expander ? 30 : 12,
    start: (setup) => new User(chip, setup).open(),
  });
  IN_THE_ROBOT[name] = {
    switches,
    setup: ROBOT_SETUP,
    steps: ROBOT_STEPS,
    runs: 4,
    start: (setup) => new RobotUser(name, setup),
  };
  if (expander) continue;
  IN_A_GROUP[name] = {
    ...alone,
    steps: groupSteps(alone.steps),
    runs: 4,
    start: (setup) => new GroupUser(chip, User, setup),
  };
}

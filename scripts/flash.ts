/** `npm run flash` */
import { ROOT } from "../hosts/node/package.js";
import { createProgram, runProgram } from "../hosts/node/program.js";
import { flashCommand } from "../hosts/node/sdk/commands.js";

await runProgram(flashCommand(createProgram("npm run flash --"), ROOT));

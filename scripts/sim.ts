/** `npm run sim` */
import { ROOT } from "../hosts/node/package.js";
import { createProgram, runProgram } from "../hosts/node/program.js";
import { simCommand } from "../hosts/node/sdk/commands.js";

await runProgram(simCommand(createProgram("npm run sim --"), ROOT));

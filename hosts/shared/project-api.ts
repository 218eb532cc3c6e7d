/** What "awlights" is to a project's module: the part of the package that every firmware links. */
export { BLACK, CLEAR, mix, rgb } from "../../modules/effects/color.js";
export { defineEffect } from "../../modules/effects/define.js";
export { defineProject } from "../../project.js";

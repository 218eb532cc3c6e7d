/** The package's version, which the firmware cannot read from package.json. */
export const VERSION = "0.2.0";

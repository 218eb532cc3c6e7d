/** The name that Node knows the emulator by. mcconfig gives each file only one. */
export * from "awlights/modules/emulator/index";

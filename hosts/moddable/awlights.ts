/** The name that Node knows the package by. mcconfig gives each file only one. */
export * from "awlights/modules/index";

/** mcconfig links a JSON file as a module, but does not tell the type checker. */
declare module "awlights/boards/a2" {
  const json: unknown;
  export default json;
}

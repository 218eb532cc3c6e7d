/** The SDK's modules, for the type checker. mcconfig checks against the SDK's own typings. */
declare module "timer" {
  const Timer: import("../modules/base/io.js").Timer;
  export default Timer;
}

/** Types only: a `play` in which the compiler checks the effect's name and its options. */
import type { Effect, InputsOf, TypedEffect } from "../effects/effect.js";
import type { BuiltInEffect } from "../effects/index.js";
import type { Playing, PlayRequest } from "../engine/types.js";
import type { Robot } from "./robot.js";

/** A request's own keys, without the index signature that lets any other pass. */
type Placing = {
  [
    Key in keyof PlayRequest as string extends Key ? never : Exclude<Key, "effect">
  ]: PlayRequest[Key];
};

/** An effect whose name is not known to the compiler may take any option. */
type RequestFor<E> =
  E extends TypedEffect<infer Name, infer O>
    ? string extends Name
      ? PlayRequest
      : Placing & { effect: Name } & InputsOf<O>
    : never;

/** The same robot, seen with stricter types: `const typed: TypedRobot<[typeof mine]> = robot`. */
export interface TypedRobot<Effects extends readonly Effect[] = readonly []> extends Omit<
  Robot,
  "play"
> {
  play(request: RequestFor<BuiltInEffect> | RequestFor<Effects[number]>): Playing;
}

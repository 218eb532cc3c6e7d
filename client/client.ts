import { checkKeys, checkNumber } from "../modules/base/check.js";
import { definitionCommands, statesCommands } from "../modules/control/definition-lines.js";
import type { Effect } from "../modules/effects/effect.js";
import type {
  BrightnessRequest,
  PixelRequest,
  PlayRequest,
  StopRequest,
  UpdateRequest,
} from "../modules/engine/types.js";
import type { FadeOptions } from "../modules/robot/robot.js";
import type { SelftestReport } from "../modules/robot/selftest.js";
import type { StateOptions, WarnOptions } from "../modules/robot/shows/director.js";
import type { Show, Shows } from "../modules/robot/shows/show.js";
import type { Catalog, Status } from "../modules/robot/status.js";
import type { DefinitionKind } from "../modules/robot/store/definition.js";
import type { Inventory, SaveOptions } from "../modules/robot/store/store.js";
import type { ClientEvent, Command, Message, PlayEnding } from "./protocol.js";
import { Session } from "./session.js";
import type { Transport } from "./transport.js";

/** Times are in ms. */
export interface ClientOptions {
  /** Arms the robot's watchdog with this timeout, where the firmware has one. */
  readonly watchdog?: number;
  /** How long a reply may take before the client asks after it. 1000 by default. */
  readonly timeout?: number;
  /** How long a call waits for a robot that is away or silent. 5000 by default. */
  readonly patience?: number;
  /** Between two pings, which feed the watchdog and find a restart. 1000 by default; 0 for none. */
  readonly heartbeat?: number;
  /** Whether to open a lost connection again, and to put back what a restart has wiped. */
  readonly reconnect?: boolean;
  readonly restore?: boolean;
}

/** Something that has begun. */
export interface Started {
  /** Never rejects. */
  readonly done: Promise<PlayEnding>;
}

export interface Played extends Started {
  /** Only for a play that asks for `hardware`. */
  readonly hardware?: boolean;
  readonly period?: number;
  readonly reason?: string;
}

export type EffectDescription = Pick<Effect, "description" | "options"> & { effect: string };

type EventNamed<Name> = ClientEvent extends infer It
  ? It extends { event: infer Names }
    ? Name extends Names
      ? It
      : never
    : never
  : never;

const DEFAULTS = { timeout: 1000, patience: 5000, heartbeat: 1000, reconnect: true, restore: true };

/** A robot at the other end of a UART. Calls go out in their order, and reject with a RobotError. */
export class RobotClient {
  readonly #session: Session;
  readonly #listeners = new Set<(event: ClientEvent) => void>();
  #defining: Promise<void> = Promise.resolve();

  /** Resolves once the robot has answered. */
  static async connect(transport: Transport, options: ClientOptions = {}): Promise<RobotClient> {
    const client = new RobotClient(transport, options);
    await client.#session.open();
    try {
      if (options.watchdog && !client.#session.old) await client.watchdog(options.watchdog);
    } catch (error) {
      await client.close();
      throw error;
    }
    return client;
  }

  private constructor(transport: Transport, options: ClientOptions) {
    checkKeys("client option", options, [...Object.keys(DEFAULTS), "watchdog"]);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const all = { ...DEFAULTS, ...Object.fromEntries(given) };
    checkNumber("timeout", all.timeout, 1, Infinity, "ms");
    checkNumber("patience", all.patience, 0, Infinity, "ms");
    checkNumber("heartbeat", all.heartbeat, 0, 3_600_000, "ms");
    this.#session = new Session(transport, all, (event) => {
      // Apart from our own work, so that a listener may call or throw as it likes.
      for (const listener of this.#listeners) queueMicrotask(() => listener(event));
    });
  }

  /** Listens to one kind of event, or with "*" to all. Returns what ends that. */
  on(name: "*", listener: (event: ClientEvent) => void): () => void;
  on<Name extends ClientEvent["event"]>(
    name: Name,
    listener: (event: EventNamed<Name>) => void,
  ): () => void;
  on(name: string, listener: (event: never) => void): () => void {
    const filter = (event: ClientEvent): void => {
      if (name === "*" || event.event === name) listener(event as never);
    };
    this.#listeners.add(filter);
    return () => void this.#listeners.delete(filter);
  }

  /**
   * Any command, with its reply. One that still waits its turn gives way to a later one with the
   * same `target`, and gets that one's reply. Updates, pixels, brightness and plays with `keep`
   * have a target of their own accord.
   */
  async send(command: Command, target?: string): Promise<Message> {
    const fields = Object.entries(command).filter(([key]) => key !== "id");
    return (await this.#session.ask(Object.fromEntries(fields) as Command, target)).reply;
  }

  play(request: PlayRequest & { onDone?: never }): Promise<Played> {
    return this.#start({ ...request, cmd: "play" });
  }

  stop(request: StopRequest): Promise<void> {
    return this.#tell("stop", request);
  }

  update(request: UpdateRequest): Promise<void> {
    return this.#tell("update", request);
  }

  pixel(request: PixelRequest): Promise<void> {
    return this.#tell("pixel", request);
  }

  state(name: string, options?: StateOptions): Promise<void> {
    return this.#tell("state", { name, ...options });
  }

  warn(name: string, options?: WarnOptions): Promise<void> {
    return this.#tell("warn", { name, ...options });
  }

  clear(name: string): Promise<void> {
    return this.#tell("clear", { name });
  }

  show(nameOrData: string | Show): Promise<Started> {
    const key = typeof nameOrData === "string" ? "name" : "show";
    return this.#start({ cmd: "show", [key]: nameOrData });
  }

  stopShow(fade?: number): Promise<void> {
    return this.#tell("stop-show", { fade });
  }

  setBrightness(request: BrightnessRequest): Promise<void> {
    return this.#tell("brightness", request);
  }

  sleep(options?: FadeOptions): Promise<void> {
    return this.#tell("sleep", options);
  }

  wake(options?: FadeOptions): Promise<void> {
    return this.#tell("wake", options);
  }

  /** The client keeps it fed. A `timeout` of 0 turns it off. */
  watchdog(timeout: number, warn?: string): Promise<void> {
    return this.#tell("watchdog", { timeout, warn });
  }

  status(): Promise<Status> {
    return this.#ask({ cmd: "status" });
  }

  list(): Promise<Catalog> {
    return this.#ask({ cmd: "list" });
  }

  describe(effect: string): Promise<EffectDescription> {
    return this.#ask({ cmd: "describe", effect });
  }

  /** `done` is the end of the walk. */
  selftest(options?: { dwell?: number }): Promise<SelftestReport & Started> {
    return this.#start({ cmd: "selftest", ...options });
  }

  /** In several lines, if it is long. It lasts beyond a restart only after `save`. */
  define(kind: DefinitionKind, name: string, show: Show): Promise<void> {
    return this.#define(definitionCommands(kind, name, show));
  }

  /** What a states file holds. A refusal leaves the states before it defined. */
  defineStates(states: Shows): Promise<void> {
    return this.#define(statesCommands(states));
  }

  async definition(kind: DefinitionKind, name: string): Promise<Show> {
    return (await this.#ask<{ show: Show }>({ cmd: "definition", kind, name })).show;
  }

  definitions(): Promise<Inventory> {
    return this.#ask({ cmd: "definitions" });
  }

  forget(kind: DefinitionKind, name: string): Promise<void> {
    return this.#tell("forget", { kind, name });
  }

  forgetAll(): Promise<void> {
    return this.#tell("forget-all");
  }

  save(options?: SaveOptions): Promise<void> {
    return this.#tell("save", options);
  }

  /** Leaves the lights as they are, and the watchdog armed. */
  close(): Promise<void> {
    return this.#session.close();
  }

  /** One after the other, since the robot gathers the parts of one definition at a time. */
  #define(commands: readonly Command[]): Promise<void> {
    const done = this.#defining.then(async () => {
      for (const command of commands) await this.#session.ask(command);
    });
    this.#defining = done.catch(() => undefined);
    return done;
  }

  async #tell(cmd: string, fields?: object): Promise<void> {
    await this.#session.ask({ ...fields, cmd });
  }

  async #ask<Fields>(command: Command): Promise<Fields> {
    return fieldsOf((await this.#session.ask(command)).reply);
  }

  async #start<Fields>(command: Command): Promise<Fields & Started> {
    const { reply, done } = await this.#session.ask(command);
    return { ...fieldsOf<Fields>(reply), done };
  }
}

function fieldsOf<Fields>(reply: Message): Fields {
  const fields = Object.entries(reply).filter(([key]) => key !== "id" && key !== "ok");
  return Object.fromEntries(fields) as Fields;
}

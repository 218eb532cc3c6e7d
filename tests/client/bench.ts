/** A client and an emulated robot on one virtual clock. */
import FakeTimers from "@sinonjs/fake-timers";
import { RobotClient } from "../../client/index.js";
import { loadBoard } from "../../hosts/node/files/index.js";
import { Rig } from "../../hosts/shared/rig.js";
import { COMMANDS } from "../../modules/control/commands.js";
import { DRIVERS } from "../../modules/index.js";

export const SETUP = { board: loadBoard(), drivers: DRIVERS };

/** The LEDs of a robot that has been given these commands directly, once it has come to rest. */
export function pictureOf(commands) {
  const rig = new Rig(SETUP);
  for (const { cmd, ...fields } of commands) COMMANDS[cmd].run(rig.robot, fields, () => {});
  rig.runUntil(10_000);
  return rig.emulated.ledColors();
}

export class Bench {
  clock = FakeTimers.install({
    toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"],
  });
  rig = new Rig(SETUP, { state: "boot" });
  /** The commands that the client has written, and the events that it has told of. */
  sent = [];
  events = [];
  plugged = true;
  /** Each takes bytes on their way, and may do as it likes with them. */
  toRobot = (bytes) => this.uart.send(bytes);
  toHost = (bytes) => this.listener?.onData(bytes);

  transport = {
    name: "the cable",
    baud: 115_200,
    open: async (listener) => {
      if (!this.plugged) throw new Error("There is no cable.");
      this.listener = listener;
      const write = (bytes) => {
        this.sent.push(JSON.parse(Buffer.from(bytes).toString()));
        this.toRobot(bytes);
      };
      return { write, close: async () => void (this.listener = undefined) };
    },
  };

  constructor() {
    this.uart = this.rig.emulated.machine.uart;
    this.uart.flowControl = false;
    this.uart.onData = (bytes) => this.toHost(bytes);
    setInterval(() => this.rig.runUntil(Date.now()), 4);
  }

  /** The names of the commands that were written, but for pings. */
  get commands() {
    return this.sent.map(({ cmd }) => cmd).filter((cmd) => cmd !== "ping");
  }

  async connect(options = {}) {
    this.client = await this.finish(RobotClient.connect(this.transport, options));
    this.client.on("*", (event) => this.events.push(event));
    return this.client;
  }

  unplug() {
    this.plugged = false;
    this.listener.onLost(new Error("unplugged"));
    this.listener = undefined;
  }

  wait(ms) {
    return this.clock.tickAsync(ms);
  }

  /** Lets time pass until the promise has settled. */
  async finish(promise) {
    let settled = false;
    promise.finally(() => (settled = true)).catch(() => {});
    for (const end = Date.now() + 600_000; !settled && Date.now() < end;) await this.wait(20);
    return settled ? promise : Promise.reject(new Error("it never settled"));
  }

  async close() {
    await this.client?.close();
    this.clock.uninstall();
  }
}

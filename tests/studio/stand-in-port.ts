/** A Web Serial port whose other end is the firmware on an emulated board, in this process. */
import { Rig } from "../../hosts/shared/rig.js";
import { DRIVERS } from "../../modules/robot/drivers.js";
import { A2, hueOf } from "./browser.js";

/** Runs in the page. It is text, since the compiler adds its own helpers to a function. */
const IN_PAGE = `
  const port = (window.port = {
    readable: null,
    writable: null,
    async open({ baudRate }) {
      if (port.busy || port.writable) throw new DOMException("Failed to open.", "NetworkError");
      port.baudRate = baudRate;
      port.listen();
      port.writable = new WritableStream({ write: (bytes) => toRobot([...bytes]) });
    },
    async close() {
      if (port.readable?.locked || port.writable.locked) throw new TypeError("A stream is locked.");
      port.readable = port.writable = null;
    },
    listen() {
      port.readable = new ReadableStream({
        start: (source) => void (port.source = source),
        cancel: () => void (port.source = undefined),
      });
    },
    receive(bytes) {
      // In pieces, which cut lines and characters.
      for (let i = 0; i < bytes.length; i += 7) {
        port.source?.enqueue(Uint8Array.from(bytes.slice(i, i + 7)));
      }
    },
    fail(name) {
      port.source.error(new DOMException("", name));
      port.source = port.readable = undefined;
      if (name === "FramingError") port.listen();
    },
  });
  Object.defineProperty(navigator, "serial", {
    value: {
      async requestPort() {
        if (port.declined) throw new DOMException("No port selected.", "NotFoundError");
        return port;
      },
    },
  });
`;

export class StandInPort {
  /** The commands that the page has written. */
  commands = [];
  /** While it is set, the robot hears nothing. */
  deaf = false;
  #page;
  #held;
  #output = [];

  constructor(setup = {}) {
    this.rig = new Rig({ board: A2, drivers: DRIVERS, ...setup });
    this.rig.emulated.machine.uart.onData = (bytes) => this.#output.push(...bytes);
  }

  prepare = async (page) => {
    this.#page = page;
    await page.exposeFunction("toRobot", (bytes) => {
      const line = Buffer.from(bytes).toString().trim();
      if (line) this.commands.push(JSON.parse(line));
      if (!this.deaf) this.rig.emulated.machine.uart.send(Uint8Array.from(bytes));
      // The page may have been closed by now.
      if (!this.#held) this.run(0).catch(() => {});
    });
    await page.addInitScript(IN_PAGE);
  };

  /** Keeps the robot from answering, until `release`. */
  hold() {
    this.#held = true;
  }

  release() {
    this.#held = false;
    return this.run(0);
  }

  run(ms) {
    this.rig.settle();
    this.rig.runUntil(this.rig.ms + ms + 40);
    return this.#page.evaluate((bytes) => window.port.receive(bytes), this.#output.splice(0));
  }

  /** For each zone, the hue of its first LED. */
  get hues() {
    const { emulated } = this.rig;
    return emulated.board.zones.map(({ leds }) => {
      const color = emulated.ledColor(leds[0]);
      return hueOf([color >> 16, (color >> 8) & 0xff, color & 0xff]);
    });
  }
}

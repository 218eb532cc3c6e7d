/**
 * One boot of the firmware, which goes wrong as the file `plan` says. Files in `config.folder`
 * stand in for the UARTs and the flash. They are opened beforehand, since a full heap could not.
 */
/* global trace */
import { launch } from "awlights/hosts/moddable/launch";
import { setup } from "awlights/setup";
import { File } from "file";
import config from "mc/config";
import Time from "time";
import Timer from "timer";

const open = (name) => new File(`${config.folder}/${name}`, true);

function contentOf(name) {
  const file = open(name);
  const text = file.length > 0 ? file.read(String) : "";
  file.close();
  return text;
}

function appending(name) {
  const file = open(name);
  file.position = file.length;
  return file;
}

/** The last line of each key's file is its value. */
function preferences() {
  const files = { crash: appending("crash"), shaky: appending("shaky") };
  return {
    get: (_, key) => contentOf(key).split("\n").at(-1) || undefined,
    set: (_, key, value) => files[key].write("\n", value === true ? "true" : value),
    delete: (_, key) => files[key].write("\n"),
  };
}

/** No chip answers, which the robot takes in its stride. */
class Silent {
  read() {
    return 1;
  }
  write() {}
  writeRead() {
    throw new Error("writeRead failed");
  }
  close() {}
}

class Serial {
  #file;
  #timer;
  #commands;
  constructor({ port, onReadable, onWritable }) {
    this.#file = appending(`uart${port}`);
    this.#commands = Uint8Array.fromHex(contentOf("commands"));
    this.#timer = Timer.repeat(() => {
      onWritable(128);
      onReadable?.();
    }, 1);
  }
  read(into) {
    const piece = this.#commands.subarray(0, 96);
    this.#commands = this.#commands.subarray(96);
    into.set(piece);
    return piece.length;
  }
  write(bytes) {
    this.#file.write(bytes.slice().buffer);
  }
  close() {
    Timer.clear(this.#timer);
    this.#file.close();
  }
}

let hoard;

const MISHAPS = {
  exception() {
    throw new Error("the user's timer threw");
  },
  slots() {
    for (;;) hoard = { hoard };
  },
  chunks() {
    for (;;) hoard = { hoard, bytes: new ArrayBuffer(1000) };
  },
};

export default function () {
  const plan = contentOf("plan");
  const host = { I2C: Silent, Digital: Silent, Serial, Timer, Time };
  const console = { port: 0, receive: 3, transmit: 1, baud: 115_200 };
  const state = plan === "start" ? "bot" : "boot";
  launch({ ...setup, host, state }, { Preference: preferences(), trace, console });
  if (plan in MISHAPS) Timer.set(MISHAPS[plan], 200);
}

import { type Transport, webSerial, type WebSerialPort } from "../../client/browser.js";
import type { Board } from "../../modules/base/board.js";
import { SPARE_UART } from "../shared/rig.js";
import { byId, setText, wantsStillness } from "./dom.js";
import { complain, dismiss } from "./notice.js";
import type { Panel } from "./panels/panel.js";
import type { Design } from "./project.js";
import { Session } from "./session.js";

const { serial } = navigator as { serial?: { requestPort(): Promise<WebSerialPort> } };

const BADGES = {
  starting: "Starting…",
  emulator: "Emulator",
  calling: "Calling the robot…",
  robot: "Real robot",
  silent: "No answer",
};

/** Chooses what the page drives: the emulator, or a robot on a serial port. */
export class Connection {
  readonly #panels: readonly Panel[];
  readonly #button = byId<HTMLButtonElement>("connect");
  #design: Design;
  #serial: Transport | undefined;
  #session: Session | undefined;
  #focused: HTMLElement | undefined;

  constructor(design: Design, panels: readonly Panel[]) {
    this.#design = design;
    this.#panels = panels;
    this.#button.hidden = !serial;
    byId("no-serial").hidden = serial !== undefined;
    this.#button.onclick = () => (this.#serial ? this.#hangUp() : this.#call()).catch(complain);
    void this.#restart();
  }

  /** Another robot, to which a project's states and logic do not apply. */
  set board(board: Board) {
    this.design = { board };
  }

  set design(design: Design) {
    this.#design = design;
    void this.#restart();
  }

  async #call(): Promise<void> {
    const port = await serial?.requestPort().catch((error) => {
      if (error.name !== "NotFoundError") throw error;
    });
    if (!port) return;
    dismiss();
    this.#serial = webSerial(port, (this.#design.board.uart ?? SPARE_UART).baud);
    await this.#restart();
  }

  async #hangUp(): Promise<void> {
    this.#serial = undefined;
    await this.#restart();
  }

  async #restart(): Promise<void> {
    const link = this.#serial;
    // A real robot is left as it is found, and a project starts as it says.
    const first =
      link || this.#design.logic || wantsStillness()
        ? undefined
        : { cmd: "state", name: "listening" };
    const onContact = (answering: boolean): void =>
      this.#show(link ? (answering ? "robot" : "silent") : "emulator");
    const onLost = (): void => {
      complain("The serial port has gone. The studio is back on the emulator.");
      void this.#hangUp();
    };
    const before = this.#session;
    this.#show(link ? "calling" : "starting");
    let session: Session | undefined;
    try {
      const options = { design: this.#design, panels: this.#panels, link, onContact, onLost };
      session = this.#session = new Session(options);
      // First, since it may hold the port.
      await before?.close();
      await session.start(first);
      if (session === this.#session) onContact(true);
    } catch (error) {
      if (session && session !== this.#session) return;
      complain(error);
      if (link) await this.#hangUp();
    }
  }

  /** Each save in a project starts a new robot, which must not cost the keyboard its place. */
  #lock(locked: boolean): void {
    const controls = byId("controls");
    if (locked === controls.inert) return;
    const focused = document.activeElement as HTMLElement;
    controls.inert = locked;
    if (locked) this.#focused = focused;
    else if (focused === document.body) this.#focused?.focus({ preventScroll: true });
  }

  #show(state: keyof typeof BADGES): void {
    setText(byId("link"), BADGES[state]);
    byId("link").dataset.state = state;
    this.#lock(state === "starting" || state === "calling");
    setText(this.#button, this.#serial ? "Disconnect" : "Connect a robot");
  }
}

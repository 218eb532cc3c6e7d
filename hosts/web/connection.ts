import type { Board } from "../../modules/base/board.js";
import { SPARE_UART } from "../shared/rig.js";
import { byId, setText, wantsStillness } from "./dom.js";
import { Silence } from "./link/remote.js";
import { HAS_SERIAL, SerialLink } from "./link/serial.js";
import { complain, dismiss } from "./notice.js";
import type { Panel } from "./panels/panel.js";
import { Session } from "./session.js";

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
  #board: Board;
  #serial: SerialLink | undefined;
  #session: Session | undefined;

  constructor(board: Board, panels: readonly Panel[]) {
    this.#board = board;
    this.#panels = panels;
    this.#button.hidden = !HAS_SERIAL;
    byId("no-serial").hidden = HAS_SERIAL;
    this.#button.onclick = () => (this.#serial ? this.#hangUp() : this.#call()).catch(complain);
    void this.#restart();
  }

  set board(board: Board) {
    this.#board = board;
    void this.#restart();
  }

  async #call(): Promise<void> {
    const serial = await SerialLink.choose((this.#board.uart ?? SPARE_UART).baud);
    if (!serial) return;
    dismiss();
    this.#serial = serial;
    serial.onLost = () => {
      complain("The serial port has gone. The studio is back on the emulator.");
      void this.#hangUp();
    };
    await this.#restart();
  }

  async #hangUp(): Promise<void> {
    const serial = this.#serial;
    this.#serial = undefined;
    await Promise.all([this.#restart(), serial?.close()]);
  }

  async #restart(): Promise<void> {
    const link = this.#serial;
    // A real robot is left as it is found.
    const first = link || wantsStillness() ? undefined : { cmd: "state", name: "listening" };
    const onContact = (answering: boolean): void =>
      this.#show(link ? (answering ? "robot" : "silent") : "emulator");
    this.#session?.close();
    this.#show(link ? "calling" : "starting");
    try {
      const session = new Session({ board: this.#board, panels: this.#panels, link, onContact });
      this.#session = session;
      await session.start(first);
      if (session === this.#session) onContact(true);
    } catch (error) {
      if (link && error instanceof Silence) {
        complain(
          `No robot answers at ${link.baud} baud. Check that the adapter is on the pins of the ` +
            `board file's "uart", with RX and TX crossed, and that the baud rate is the same.`,
        );
      } else complain(error);
      if (link) await this.#hangUp();
    }
  }

  #show(state: keyof typeof BADGES): void {
    setText(byId("link"), BADGES[state]);
    byId("link").dataset.state = state;
    byId("controls").inert = state === "starting" || state === "calling";
    setText(this.#button, this.#serial ? "Disconnect" : "Connect a robot");
  }
}

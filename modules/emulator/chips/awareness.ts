/** What the firmware can know of one chip's faults, which decides what is held against it. */
export class Awareness {
  /** A fault has reset the chip or put it to sleep, and the firmware cannot know yet. */
  unnoticed = false;
  /** The last transaction with the chip has failed. */
  unreachable = false;
  #inTransaction = false;
  /** This transaction tells the firmware what has happened. */
  #telling = false;
  #resetInTransaction = false;

  /**
   * Whether a reset has come in the middle of a call, where no question could have found it: in a
   * transaction, after which the bus has not rested and the chip has not been read.
   */
  get overtaken(): boolean {
    return this.unnoticed && this.#resetInTransaction;
  }

  changedSilently(): void {
    this.unnoticed = true;
    this.#telling = false;
  }

  lostPower(): void {
    this.changedSilently();
    this.#resetInTransaction = this.#inTransaction;
  }

  /** The firmware has reset the chip, and so knows what it holds. */
  wasReset(): void {
    this.unnoticed = false;
  }

  start(backToBack: boolean): void {
    this.#inTransaction = true;
    if (!backToBack) this.#resetInTransaction = false;
  }

  /** The chip has given a byte that shows its state. */
  tell(): void {
    this.#telling = true;
  }

  /** A read that is not `done` has told the firmware nothing. */
  stop(done: boolean): void {
    if (this.#telling && done) this.unnoticed = false;
    this.unreachable = !done;
    this.#inTransaction = this.#telling = false;
  }
}

import type { Host, I2CClass, Timer } from "../base/io.js";

/** The ms that one blocking wait may take: the FIFO fills in 11 at 115200 baud. */
const LONGEST_DELAY = 5;

function attentiveI2C(I2C: I2CClass, attend: () => void): I2CClass {
  return class extends I2C {
    override write(bytes: Uint8Array): unknown {
      attend();
      return super.write(bytes);
    }

    override read(into: Uint8Array): unknown {
      attend();
      return super.read(into);
    }

    override writeRead(bytes: Uint8Array, into: Uint8Array): unknown {
      attend();
      return super.writeRead(bytes, into);
    }
  };
}

/** A class, so that its methods lie in flash. */
class AttentiveTimer implements Timer {
  private readonly timer: Timer;
  private readonly attend: () => void;

  constructor(timer: Timer, attend: () => void) {
    this.timer = timer;
    this.attend = attend;
  }

  set(callback: () => void, delay = 0, repeat = 0): object {
    const { attend } = this;
    const work = (): void => {
      attend();
      callback();
    };
    return this.timer.set(work, delay, repeat);
  }

  schedule(timer: object, delay?: number, repeat = 0): void {
    // The device counts the arguments, and pauses only a timer that is given no delay.
    if (delay === undefined) this.timer.schedule(timer);
    else this.timer.schedule(timer, delay, repeat);
  }

  clear(timer: object | undefined): void {
    this.timer.clear(timer);
  }

  delay(ms: number): void {
    const { timer, attend } = this;
    // Each part may return almost 1 ms early, which the caller has allowed for only once.
    for (; ms > LONGEST_DELAY; ms -= LONGEST_DELAY - 1) {
      attend();
      timer.delay(LONGEST_DELAY);
    }
    attend();
    timer.delay(ms);
    attend();
  }
}

/** A host that calls `attend` before a timer's work, before each transfer, and while it waits. */
export function attentiveHost(host: Host, attend: () => void): Host {
  const { I2C, Digital, Timer, Time, storage } = host;
  return {
    I2C: attentiveI2C(I2C, attend),
    Digital,
    Timer: new AttentiveTimer(Timer, attend),
    Time,
    attend,
    ...(storage && { storage }),
  };
}

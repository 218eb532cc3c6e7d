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

function attentiveTimer(timer: Timer, attend: () => void): Timer {
  return {
    set(callback, ...times) {
      const work = (): void => {
        attend();
        callback();
      };
      return timer.set(work, ...times);
    },
    // The device counts the arguments, and pauses only a timer that is given no delay.
    schedule: (it, delay, repeat) =>
      delay === undefined ? timer.schedule(it) : timer.schedule(it, delay, repeat ?? 0),
    clear: (it) => timer.clear(it),
    delay(ms) {
      // Each part may return almost 1 ms early, which the caller has allowed for only once.
      for (; ms > LONGEST_DELAY; ms -= LONGEST_DELAY - 1) {
        attend();
        timer.delay(LONGEST_DELAY);
      }
      attend();
      timer.delay(ms);
      attend();
    },
  };
}

/** A host that calls `attend` before a timer's work, before each transfer, and while it waits. */
export function attentiveHost({ I2C, Digital, Timer, Time }: Host, attend: () => void): Host {
  return {
    I2C: attentiveI2C(I2C, attend),
    Digital,
    Timer: attentiveTimer(Timer, attend),
    Time,
    attend,
  };
}

interface Appointment {
  readonly us: number;
  readonly action: () => void;
}

/** Virtual time, and what happens in the world at set times, whatever the firmware is doing. */
export class Timeline {
  /** Microseconds since power-on. */
  us = 0;
  /** The time of the earliest appointment. */
  next = Infinity;
  /** The earliest is last. */
  readonly #appointments: Appointment[] = [];

  /** Appointments of one time are kept in the order in which they were made. */
  at(us: number, action: () => void): void {
    if (us === Infinity) return;
    const list = this.#appointments;
    let index = list.length;
    while (index > 0 && list[index - 1].us <= us) index--;
    list.splice(index, 0, { us, action });
    if (us < this.next) this.next = us;
  }

  advanceTo(us: number): void {
    const list = this.#appointments;
    while (this.next <= us) {
      const appointment = list.pop() as Appointment;
      this.next = list.length > 0 ? list[list.length - 1].us : Infinity;
      if (appointment.us > this.us) this.us = appointment.us;
      appointment.action();
    }
    if (us > this.us) this.us = us;
  }
}

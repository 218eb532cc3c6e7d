import { checkInteger } from "../../base/check.js";
import type { Breather, BreathTimes } from "../../base/output.js";
import { nearestBreath } from "../shared/pattern.js";
import { fadeShare } from "./codes.js";
import { Controllers } from "./controllers.js";
import type { Core } from "./core.js";
import { CONTROLLERS, FADEH, FULL_DIM, FULL_FADE, PATCR, PATMD } from "./map.js";

/** The chip's picture, as the breather changes it. The next flush sends what was changed. */
export interface BreathingPicture {
  /** Gives a channel to a controller. */
  attach(channel: number, controller: number, dim: number): void;
  /** Takes all of a controller's channels back. */
  release(controller: number): void;
  /** Notes that the breather has something to send. */
  stir(): void;
}

/** The pattern controllers as the engine uses them: FADEH sets the peak, and each DIM the colour. */
export class AW20036Breather implements Breather {
  private readonly core: Core;
  private readonly picture: BreathingPicture;
  private readonly shadow: Controllers;
  /** The FADEH that each controller is to have; -1 while it is not in use. */
  private readonly tops = [-1, -1, -1];

  constructor(core: Core, picture: BreathingPicture) {
    this.core = core;
    this.picture = picture;
    this.shadow = new Controllers(core.registers);
  }

  get controllers(): number {
    return CONTROLLERS;
  }

  times(period: number): BreathTimes {
    return nearestBreath(period);
  }

  /** FADEH is the peak, and the controller has no finer step than FADE's. */
  steps(peak: number): number {
    return topFor(peak) + 1;
  }

  prepare(controller: number, times: BreathTimes, from: "rise" | "fall"): void {
    checkController(controller);
    this.shadow.setUp(controller, { ...times, from }, PATMD);
    this.use(controller, Math.max(0, this.tops[controller]));
  }

  start(controller: number): void {
    checkController(controller);
    if (this.core.active) this.shadow.start(1 << controller);
  }

  stop(controller: number): void {
    this.picture.release(checkController(controller));
    this.tops[controller] = -1;
    this.picture.stir();
  }

  assign(controller: number, channels: readonly number[], peaks: readonly number[]): void {
    checkController(controller);
    let highest = 0;
    for (let i = 0; i < channels.length; i++) if (peaks[i] > highest) highest = peaks[i];
    const top = topFor(highest);
    const scale = FULL_DIM / fadeShare(top);
    this.picture.release(controller);
    for (let i = 0; i < channels.length; i++) {
      this.picture.attach(channels[i], controller, (peaks[i] * scale + 0.5) | 0);
    }
    // A controller left empty keeps its peak, so that its LEDs do not dip before they leave.
    this.use(controller, channels.length > 0 ? top : Math.max(0, this.tops[controller]));
  }

  /** Notes that the chip has been reset. */
  forget(): void {
    this.shadow.forget();
  }

  /** Sends what must come before the LEDs' bytes: new controllers, and peaks that fall. */
  lead(): void {
    const controllers = this.shadow;
    for (let i = 0; i < CONTROLLERS; i++) {
      const top = this.tops[i];
      if (top >= 0 && top < controllers.get(FADEH + i)) controllers.set(FADEH + i, top);
    }
    controllers.flush();
  }

  /** Sends what must come after them: peaks that rise, and the end of controllers left empty. */
  follow(): void {
    const controllers = this.shadow;
    for (let i = 0; i < CONTROLLERS; i++) {
      const top = this.tops[i];
      if (top >= 0) controllers.set(FADEH + i, top);
      else if (controllers.get(PATCR) & (1 << i)) controllers.disable(i);
    }
    controllers.flush();
  }

  private use(controller: number, top: number): void {
    // Under a controller that is not enabled, an LED would show its new DIM with its old FADE.
    this.shadow.enable(controller, true);
    this.tops[controller] = top;
    this.picture.stir();
  }
}

/** The lowest FADEH that reaches a share of full scale. */
function topFor(peak: number): number {
  return Math.max(1, Math.ceil(peak * (FULL_FADE + 1)) - 1);
}

function checkController(controller: number): number {
  return checkInteger("controller", controller, 0, CONTROLLERS - 1);
}

/** The SDK's modules, for the type checker. mcconfig checks against the SDK's own typings. */
declare module "timer" {
  const Timer: import("../modules/base/io.js").Timer;
  export default Timer;
}

declare module "time" {
  const Time: import("../modules/base/io.js").Timing["Time"] & { readonly microseconds?: number };
  export default Time;
}

declare module "preference" {
  const Preference: import("./moddable/launch.js").Platform["Preference"];
  export default Preference;
}

declare module "instrumentation" {
  const Instrumentation: {
    map(name: string): number | undefined;
    get(what: number | undefined): number | undefined;
  };
  export default Instrumentation;
}

declare module "embedded:io/digital" {
  const Digital: import("../modules/base/io.js").DigitalClass;
  export default Digital;
}

declare module "embedded:io/i2c" {
  const I2C: import("../modules/base/io.js").I2CClass;
  export default I2C;
}

declare module "embedded:io/serial" {
  const Serial: import("../modules/base/io.js").SerialClass;
  export default Serial;
}

declare module "embedded:storage/key-value" {
  const storage: import("../modules/base/io.js").KeyValue;
  export default storage;
}

declare module "Resource" {
  const Resource: new (name: string) => ArrayBuffer;
  export default Resource;
}

declare module "commodetto/Bitmap" {
  export default class Bitmap {
    static readonly Gray16: number;
    readonly width: number;
    constructor(width: number, height: number, format: number, pixels: ArrayBuffer, at: number);
  }
}

declare module "commodetto/parseBMF" {
  export default function parseBMF(file: ArrayBuffer): import("commodetto/Poco").Font;
}

declare module "commodetto/Poco" {
  import type Bitmap from "commodetto/Bitmap";

  export type Font = object;
  export interface PocoPrototype {
    readonly width: number;
    readonly height: number;
    begin(): void;
    end(): void;
    makeColor(red: number, green: number, blue: number): number;
    fillRectangle(color: number, x: number, y: number, width: number, height: number): void;
    drawGray(mask: Bitmap, color: number, ...placeSourceAndBlend: number[]): void;
    drawText(text: string, font: Font, color: number, x: number, y: number, width?: number): void;
    getTextWidth(text: string, font: Font): number;
  }
  const Poco: new (screen: object, options: { displayListLength: number }) => PocoPrototype;
  export default Poco;
}

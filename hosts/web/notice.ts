/** The one place for what has gone wrong. It stays until it is dismissed. */
import { messageOf } from "../../modules/base/check.js";
import { byId } from "./dom.js";

export function complain(error: unknown): void {
  byId("notice-text").textContent = messageOf(error);
}

export function dismiss(): void {
  byId("notice-text").textContent = "";
}

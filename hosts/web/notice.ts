/** The one place for errors. An error stays until it is dismissed, or a command succeeds. */
import { messageOf } from "../../modules/base/check.js";
import { byId } from "./dom.js";

export function complain(error: unknown): void {
  byId("notice-text").textContent = messageOf(error);
}

export function dismiss(): void {
  byId("notice-text").textContent = "";
}

/** The one place for errors. An error stays until it is dismissed, or a later command succeeds. */
import { messageOf } from "../../modules/base/check.js";
import { byId } from "./dom.js";

let complaints = 0;

export function complain(error: unknown): void {
  complaints++;
  byId("notice-text").textContent = messageOf(error);
}

export function dismiss(): void {
  byId("notice-text").textContent = "";
}

/** Gives what dismisses the present error, but none that has come since. */
export function dismisser(): () => void {
  const seen = complaints;
  return () => {
    if (seen === complaints) dismiss();
  };
}

/** The SDK has this module, but no typings for it. `reason` is ESP-IDF's `esp_reset_reason_t`. */
declare module "resetReason" {
  export default function getResetReason(): { reason: number; string: string };
}

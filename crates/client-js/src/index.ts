// What the package exports on every platform, beside its `Client`.
export type { Store } from "./cache.js";
export type { KeyStatus, Machine, Usage } from "./seats.js";
export type { Fetch } from "./server.js";
export type { Settings } from "./settings.js";
export { KeystileError, Outage, type Problem, Refused, type State } from "./state.js";
export type { License } from "./token.js";

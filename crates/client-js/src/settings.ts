// What an app tells its client, and what the platform adds.
import type { Cache, Store } from "./cache.js";
import type { Fetch } from "./server.js";
import { KeystileError } from "./state.js";

/** The item's project needs verification on. */
export interface Settings {
  url: string;
  itemId: string;
  /** In PEM form, as the item's page shows it. */
  publicKey: string;
  /** In Node and Electron, where the client keeps its files. */
  folder?: string;
  /** Where it keeps them otherwise. In a browser it is `localStorage`. */
  storage?: Store;
  /** More items of the same project whose keys the app accepts. Trials are of `itemId`. */
  editions?: string[];
  /** When this version was built, such as "2026-03-13", for licenses with an update window. */
  buildDate?: string;
  /** A name that the buyer will recognise, in place of the computer's or the browser's. */
  label?: string;
  /** A machine id of your own. */
  machineId?: string;
  /** How many milliseconds to wait for the server, in place of 10,000. */
  timeout?: number;
  /** In Electron, give `net.fetch`, which knows the system's proxy and certificates. */
  fetch?: Fetch;
  /** Tells the time as `Date.now` does, for tests. */
  clock?: () => number;
}

export interface Platform {
  cache: Cache;
  /** Where an example that was copied from 0.1.0 kept its key. */
  examplesCache: Cache;
  machineId: string;
  label: string;
  fetch: Fetch;
  headers: Record<string, string>;
}

export function plainItemId(id: string): string {
  const plain = id.trim().toLowerCase();
  if (!/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(plain)) {
    throw new KeystileError("bad_item_id");
  }
  return plain;
}

export function parseBuildDate(text: string | undefined): Date | undefined {
  if (text === undefined) {
    return undefined;
  }

  // Written again, since `Date` takes 31 February for a day in March.
  const date = new Date(text);
  if (Number.isNaN(date.getTime()) || date.toISOString().slice(0, 10) !== text) {
    throw new TypeError("buildDate must be a date such as 2026-03-13");
  }
  return date;
}

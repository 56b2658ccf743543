// The client for web pages.
import { cacheIn, type Store } from "./cache.js";
import { BaseClient } from "./client.js";
import { storedMachineId } from "./machine.js";
import { plainItemId, type Settings } from "./settings.js";

export * from "./index.js";

/** Even to name `localStorage` throws where a browser blocks it, so each call names it anew. */
const LOCAL_STORAGE: Store = {
  getItem: (name) => localStorage.getItem(name),
  setItem: (name, value) => localStorage.setItem(name, value),
  removeItem: (name) => localStorage.removeItem(name),
};

// A User-Agent names several browsers and systems, so the first that is found here counts.
const BROWSERS = { Electron: "App", Edg: "Edge", OPR: "Opera", Firefox: "Firefox", Chrome: "Chrome", Safari: "Safari" };
const SYSTEMS = { Android: "Android", iPhone: "iPhone", iPad: "iPad", Windows: "Windows", Mac: "Mac", CrOS: "ChromeOS", Linux: "Linux" };

/** One app's license in this browser. */
export class Client extends BaseClient {
  constructor(settings: Settings) {
    const cache = cacheIn(settings.storage ?? LOCAL_STORAGE, plainItemId(settings.itemId));

    super(settings, {
      cache,
      examplesCache: cache,
      machineId: settings.machineId ?? storedMachineId(cache),
      label: browserName(),
      fetch: (url, request) => fetch(url, request),
      // With none, a request needs no preflight. The server reads any body as JSON.
      headers: {},
    });
  }
}

/** A page is not told the computer's name. */
function browserName(): string {
  const agent = globalThis.navigator?.userAgent ?? "";
  const find = (names: Record<string, string>) => Object.entries(names).find(([sign]) => agent.includes(sign))?.[1];

  return [find(BROWSERS) ?? "Browser", find(SYSTEMS)].filter(Boolean).join(" on ");
}

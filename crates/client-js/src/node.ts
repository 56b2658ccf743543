// The client for Node, and for Electron's main process.
import { hostname } from "node:os";
import { join } from "node:path";

import { Cache, cacheIn } from "./cache.js";
import { BaseClient } from "./client.js";
import { fetchThroughProxy } from "./node-fetch.js";
import { folderStore } from "./node-folder.js";
import { machineIdFor } from "./node-machine.js";
import { plainItemId, type Settings } from "./settings.js";

export * from "./index.js";

/** One app's license on this machine. It needs a `folder` or a `storage`. */
export class Client extends BaseClient {
  constructor(settings: Settings) {
    const item = plainItemId(settings.itemId);
    const caches = cachesFor(settings, item);

    super(settings, {
      ...caches,
      machineId: settings.machineId ?? machineIdFor(item, caches.cache),
      label: hostname(),
      fetch: fetchThroughProxy,
      headers: { "User-Agent": "keystile-client-js/0.2.0", "Content-Type": "application/json" },
    });
  }
}

function cachesFor({ folder, storage }: Settings, item: string): { cache: Cache; examplesCache: Cache } {
  if (storage) {
    const cache = cacheIn(storage, item);
    return { cache, examplesCache: cache };
  }
  if (folder === undefined) {
    throw new TypeError("a Keystile client needs a `folder` for its files, or a `storage`");
  }

  return {
    cache: new Cache(folderStore(join(folder, `keystile-${item}`))),
    examplesCache: new Cache(folderStore(folder)),
  };
}

// A store with a file for each value, as the other languages' clients have.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import type { Store } from "./cache.js";
import { randomId } from "./token.js";

export function folderStore(folder: string): Store {
  return {
    getItem: (name) => readFileSync(join(folder, name), "utf8"),
    removeItem: (name) => rmSync(join(folder, name), { force: true }),

    // Leaves the old value or the new one, whenever the app is killed. Only this user can read it.
    setItem(name, value) {
      mkdirSync(folder, { recursive: true });
      const draft = join(folder, `${name}.${randomId()}`);

      try {
        // The clock is written by `check`, which must not wait for the disk.
        writeFileSync(draft, value, { mode: 0o600, flush: name !== "clock" });
        renameSync(draft, join(folder, name));
      } finally {
        rmSync(draft, { force: true });
      }
    },
  };
}

// The id of a machine whose system gives none.
import type { Cache } from "./cache.js";
import { EXAMPLES_ID_LENGTH } from "./former-seats.js";
import { randomId } from "./token.js";

/** An example's own id is kept, and with it its seat. */
export function storedMachineId(cache: Cache): string {
  const stored = cache.read("machine");
  if (stored.length === 32 || stored.length === EXAMPLES_ID_LENGTH) {
    return stored;
  }

  const id = randomId();
  cache.write("machine", id);
  return id;
}

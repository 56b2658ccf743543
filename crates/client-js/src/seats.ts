// A key's seats and counts, which only the server knows.
import type { Reply, Server } from "./server.js";
import { Outage, Refused } from "./state.js";

/** Of 1,000 machines each. It keeps a server that never stops from holding the app up. */
const MOST_PAGES = 100;

/** One of a key's seats, to show to a buyer who must choose which to give up. */
export interface Machine {
  /** The seat's id, for `replace`. */
  id: string;
  label: string | null;
  lastSeenAt: Date;
  /** It has an air-gapped token, so it cannot be replaced. */
  locked: boolean;
  thisMachine: boolean;
}

/** A key's seats, for information only: it is not signed. `null` is unlimited. */
export interface KeyStatus {
  activationCount: number;
  maxActivations: number | null;
}

/** How much of a quota is used. `null` is unlimited. */
export interface Usage {
  uses: number;
  maxUses: number | null;
}

export async function listMachines(server: Server, key: string, machine: string): Promise<Machine[]> {
  const machines: Machine[] = [];
  let cursor: unknown;

  for (let page = 0; page < MOST_PAGES; page++) {
    const reply = await server.ask("/keys/machines", { key, machine_id: machine, cursor });
    if (!Array.isArray(reply.machines)) {
      throw new Outage("unreachable", "the answer holds no list of machines");
    }
    machines.push(...reply.machines.map((entry) => machineOf(Object(entry) as Reply)));

    cursor = reply.next_cursor;
    if (!cursor) {
      break;
    }
  }
  return machines;
}

function machineOf(entry: Reply): Machine {
  return {
    id: String(entry.id),
    label: typeof entry.label === "string" ? entry.label : null,
    lastSeenAt: new Date(String(entry.last_seen_at)),
    locked: entry.locked === true,
    thisMachine: entry.this_machine === true,
  };
}

/** The id of the seat that a machine holds. A key that is refused has none. */
export async function seatOf(server: Server, key: string, machine: string): Promise<string | undefined> {
  const machines = await listMachines(server, key, machine).catch(unlessRefused);
  return machines?.find((each) => each.thisMachine)?.id;
}

export async function freeSeat(server: Server, key: string, machine: string): Promise<void> {
  try {
    await server.ask("/keys/deactivate", { key, machine_id: machine });
  } catch (error) {
    // A key that is not known may have been replaced, and then its seats are still held.
    const isFree = error instanceof Refused && ["key_revoked", "activation_not_found"].includes(error.code);
    if (!isFree) {
      throw error;
    }
  }
}

export async function readStatus(server: Server, key: string): Promise<KeyStatus> {
  const reply = await server.ask(`/keys/${encodeURIComponent(key)}/status`);
  const counts = Object(reply.license) as Reply;
  return { activationCount: count(counts, "activation_count"), maxActivations: limit(counts.max_activations) };
}

export async function countUses(server: Server, key: string, amount: number, requestId: string): Promise<Usage> {
  const reply = await server.ask("/keys/usage", { key, amount, request_id: requestId });
  return { uses: count(reply, "uses"), maxUses: limit(reply.max_uses) };
}

/** Throws any error again but a refusal. */
export function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refused)) {
    throw error;
  }
}

function count(reply: Reply, name: string): number {
  const value = reply[name];
  if (typeof value !== "number") {
    throw new Outage("unreachable", `the answer lacks \`${name}\``);
  }
  return value;
}

function limit(value: unknown): number | null {
  return typeof value === "number" ? value : null;
}

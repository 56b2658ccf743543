// Verifying a token, and what it says.
import { calculateJwkThumbprint, compactVerify, exportJWK, importSPKI } from "jose";

import { KeystileError } from "./state.js";

/** What a verified token says. It is plain data, so Electron can pass it between processes. */
export interface License {
  /** The item that it is for, which tells the edition. */
  itemId: string;
  verifiedAt: Date;
  /** Until when the app works without the server. */
  goodUntil: Date;
  /** When a subscription or a trial ends. The app works beyond it during any grace. */
  expiresAt?: Date;
  /** Builds made after this are not covered. */
  updatesUntil?: Date;
  /** The features that the license unlocks. */
  entitlements: string[];
  /** On a floating seat, the milliseconds between heartbeats, so that two may be lost. */
  heartbeatInterval?: number;
  trial: boolean;
  /** Whether it was sold in a shop's test mode. */
  test: boolean;
}

interface Claims {
  item: string;
  machine: string;
  iat: number;
  exp: number;
  nonce?: string;
  expires_at?: string;
  updates_until?: string;
  entitlements?: string[];
  lease_seconds?: number;
  trial?: boolean;
  test?: boolean;
}

export interface PublicKey {
  kid: string;
  /** With a `nonce`, only the token that was made for it will do. */
  verify(token: string, items: string[], machine: string, nonce?: string): Promise<License | undefined>;
}

export async function importPublicKey(pem: string): Promise<PublicKey> {
  if (!globalThis.crypto?.subtle) {
    throw new KeystileError("no_web_crypto");
  }

  const causes: unknown[] = [];
  for (const algorithm of ["EdDSA", "ES256"]) {
    try {
      return await importAs(pem.trim(), algorithm);
    } catch (error) {
      causes.push(error);
    }
  }

  const lacksEd25519 = causes.some((cause) => cause instanceof Error && cause.name === "NotSupportedError");
  throw new KeystileError(lacksEd25519 ? "no_web_crypto" : "bad_public_key", causes.join("; "));
}

async function importAs(pem: string, algorithm: string): Promise<PublicKey> {
  const key = await importSPKI(pem, algorithm, { extractable: true });

  return {
    kid: await calculateJwkThumbprint(await exportJWK(key)),

    // The key fixes the algorithm, whatever a token's header says. Times are the clock's business.
    async verify(token, items, machine, nonce) {
      const verified = await compactVerify(token, key, { algorithms: [algorithm] }).catch(() => undefined);
      if (!verified) {
        return undefined;
      }

      const claims = JSON.parse(new TextDecoder().decode(verified.payload)) as Claims;
      const isOurs = items.includes(claims.item) && claims.machine === machine;
      return isOurs && (nonce === undefined || claims.nonce === nonce) ? licenseOf(claims) : undefined;
    },
  };
}

function licenseOf(claims: Claims): License {
  return {
    itemId: claims.item,
    verifiedAt: new Date(claims.iat * 1000),
    goodUntil: new Date(claims.exp * 1000),
    expiresAt: claims.expires_at ? new Date(claims.expires_at) : undefined,
    updatesUntil: claims.updates_until ? new Date(claims.updates_until) : undefined,
    entitlements: claims.entitlements ?? [],
    heartbeatInterval: claims.lease_seconds ? intervalOf(claims.lease_seconds) : undefined,
    trial: claims.trial ?? false,
    test: claims.test ?? false,
  };
}

/** `setInterval` takes a longer delay than this for none at all. */
const LONGEST_DELAY = 2 ** 31 - 1;

function intervalOf(leaseSeconds: number): number {
  return Math.min(Math.floor((leaseSeconds * 1000) / 3), LONGEST_DELAY);
}

export function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

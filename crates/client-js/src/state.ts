// Whether the app is licensed, what can go wrong, and the sentences for both.
import type { License } from "./token.js";

const MESSAGES = {
  not_activated: "Enter your license key.",
  verify_again: "Connect to the internet so that your license can be checked again.",
  unreachable: "The license server cannot be reached. Check your connection, and try again.",
  untrusted_certificate:
    "The license server's certificate is not trusted. Check this computer's date, and any proxy or antivirus program.",
  clock_problem: "This computer's date is wrong. Set it, and connect to the internet.",

  bad_public_key: "This app's public key is not an Ed25519 or P-256 key in PEM form.",
  bad_request: "The license server could not read this request. Check what you entered, or contact the seller.",
  bad_url: "This app's license server has an address that does not start with https:// or http://.",
  bad_item_id: "This app's item id is not a UUID with its dashes.",
  no_web_crypto: "A license can be checked only on a page that uses HTTPS, in a recent browser.",
  no_key: "No license key has been entered yet.",
  unusable_token: "This license file is damaged, has expired, or is for another computer or product.",

  invalid_key: "This license key is not known. Check it for typing mistakes.",
  key_revoked: "This license key has been revoked.",
  item_mismatch: "This license key is for another product.",
  key_suspended: "This license is suspended. Please contact the seller.",
  key_expired: "This license has expired.",
  verification_not_enabled: "Licensing is not set up for this product. Please contact the seller.",
  unknown_signing_key:
    "The license server does not know this app's public key. Please update the app, or contact the seller.",
  updates_expired: "This license does not cover this version. Earlier versions still work.",
  activation_limit_reached: "This license is in use on too many computers. Free one of them first.",
  transfer_limit_reached: "This license has been moved between computers too often. Please contact the seller.",
  activation_not_found: "This computer is not activated with this license.",
  activation_locked: "This computer was activated offline, so only the seller can release it.",
  usage_limit_reached: "This license has too little of its quota left.",
  trial_not_available: "This product has no trial.",
};

/**
 * Why the app may not run, or why a call failed. A newer server, or a seller's own rule, may send a
 * code that is not listed here, so give every `switch` a default.
 */
export type Problem = keyof typeof MESSAGES;

/** The app's standing. It may run if there is a `license`. */
export type State = (
  | { code: "licensed" | "offline"; license: License }
  | { code: Problem; license?: undefined }
) & {
  /** A sentence that is fit to show a buyer. */
  message: string;
  /** An outage's technical cause, for a log. */
  cause?: string;
};

/** A call could not do its work. Its message is fit to show a buyer. */
export class KeystileError extends Error {
  override name = "KeystileError";

  constructor(
    readonly code: Problem,
    /** The technical cause, for a log. */
    override readonly cause?: string,
  ) {
    super(messageFor(code));
  }
}

/** The server said no. */
export class Refused extends KeystileError {}

/** The server gave no usable answer. That says nothing about the key. */
export class Outage extends KeystileError {}

function messageFor(code: Problem): string {
  return Object.hasOwn(MESSAGES, code)
    ? MESSAGES[code]
    : `This license cannot be used (${code}). Please contact the seller.`;
}

export function licensed(license: License): State {
  return { code: "licensed", license, message: "Licensed." };
}

export function offline(license: License, outage: Outage): State {
  const [, day, month, year, time = ""] = license.goodUntil.toUTCString().split(" ");
  const message = `Offline, good until ${Number(day)} ${month} ${year}, ${time.slice(0, 5)} UTC.`;
  return { code: "offline", license, message, cause: outage.cause };
}

export function unlicensed(code: Problem): State {
  return { code, message: messageFor(code) };
}

/** A refusal and an outage are states to show a buyer. Any other error stays one. */
export function stateOfError(error: unknown): State {
  if (error instanceof Refused || error instanceof Outage) {
    return { ...unlicensed(error.code), cause: error.cause };
  }
  throw error;
}

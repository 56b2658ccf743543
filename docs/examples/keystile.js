// Keystile for web and Node apps, on `jose`. Copy this file into your app.
import { calculateJwkThumbprint, compactVerify, exportJWK, importSPKI } from "jose";

/** A wrong time zone puts a clock off by up to this much. */
const TOLERANCE_SECONDS = 86400;

/**
 * @typedef {{ item: string, machine: string, iat: number, exp: number, nonce?: string, entitlements?: string[] }} Claims
 * @typedef {object} State
 * @property {string} code `licensed`, `offline`, `not_activated`, `verify_again`, `unreachable`,
 *   `clock_problem`, or the server's code for a refusal.
 * @property {Claims} [claims] Present only if the app may run.
 * @typedef {Pick<Storage, "getItem" | "setItem" | "removeItem">} Store
 */

export class Client {
  /** @param {{ url: string, itemId: string, publicKey: string, algorithm: string, storage: Store }} settings */
  constructor(settings) {
    this.settings = settings;
    this.publicKey = importSPKI(settings.publicKey, settings.algorithm, { extractable: true });
    this.machineId = this.#get("machine") ?? crypto.randomUUID();
    this.#set("machine", this.machineId);
  }

  /**
   * Takes a seat, or renews it. A key that fails leaves an earlier one be.
   * @param {string} key
   * @returns {Promise<State>}
   */
  async activate(key) {
    const nonce = crypto.randomUUID();
    const kid = await calculateJwkThumbprint(await exportJWK(await this.publicKey));
    const body = { key, machine_fingerprint: this.machineId, item_id: this.settings.itemId, kid, nonce };
    const reply = await this.#post("/license/verify", body);
    if (reply?.valid === false && typeof reply.error === "string") {
      if (key === this.#get("key")) this.#set("token", null);
      return { code: reply.error };
    }
    const claims = await this.#read(reply?.token);
    if (claims?.nonce !== nonce) return { code: "unreachable" };
    this.#set("key", key);
    this.#set("token", String(reply?.token));
    this.#set("latest", String(claims.iat));
    return this.check();
  }

  /**
   * Answers from the cached token, without the network.
   * @returns {Promise<State>}
   */
  async check() {
    const claims = await this.#read(this.#get("token"));
    if (!claims) return { code: this.#get("key") ? "verify_again" : "not_activated" };
    const now = Date.now() / 1000;
    const latest = Math.max(now, claims.iat, Number(this.#get("latest")) || 0);
    this.#set("latest", String(latest));
    if (now + TOLERANCE_SECONDS < latest) return { code: "clock_problem" };
    return latest < claims.exp ? { code: "licensed", claims } : { code: "verify_again" };
  }

  /**
   * Renews the token once half its life is over, or at once if `always`.
   * @returns {Promise<State>}
   */
  async refresh(always = false) {
    const [cached, key] = [await this.check(), this.#get("key")];
    const isYoung = cached.claims && Date.now() / 1000 < (cached.claims.iat + cached.claims.exp) / 2;
    if (!key || (isYoung && !always)) return cached;
    const fresh = await this.activate(key);
    return fresh.code === "unreachable" && cached.claims ? { code: "offline", claims: cached.claims } : fresh;
  }

  /**
   * Frees the seat and clears the cache. False means that the seat is still held; try again.
   * @returns {Promise<boolean>}
   */
  async deactivate() {
    const reply = await this.#post("/keys/deactivate", { key: this.#get("key") ?? "", machine_id: this.machineId });
    if (typeof reply?.success !== "boolean" || reply.error === "activation_locked") return false;
    this.#set("token", null);
    this.#set("key", null);
    return true;
  }

  /**
   * @param {unknown} token
   * @returns {Promise<Claims | undefined>}
   */
  async #read(token) {
    try {
      const algorithms = [this.settings.algorithm];
      const { payload } = await compactVerify(String(token), await this.publicKey, { algorithms });
      /** @type {Claims} */
      const claims = JSON.parse(new TextDecoder().decode(payload));
      return claims.item === this.settings.itemId && claims.machine === this.machineId ? claims : undefined;
    } catch {
      return undefined;
    }
  }

  /**
   * The server's decision. Anything else is an outage, which says nothing about the key.
   * @param {string} path
   * @param {object} body
   * @returns {Promise<Record<string, unknown> | undefined>}
   */
  async #post(path, body) {
    try {
      const request = { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(10000) };
      const response = await fetch(`${this.settings.url}/api/v1${path}`, request);
      return response.status === 200 ? await response.json() : undefined;
    } catch {
      return undefined;
    }
  }

  /** @param {string} name */
  #get(name) {
    return this.settings.storage.getItem(`keystile.${this.settings.itemId}.${name}`);
  }

  /**
   * @param {string} name
   * @param {string | null} value
   */
  #set(name, value) {
    const place = `keystile.${this.settings.itemId}.${name}`;
    if (value === null) this.settings.storage.removeItem(place);
    else this.settings.storage.setItem(place, value);
  }
}

// The life of a license in an app, from first launch to uninstall.
import type { Cache } from "./cache.js";
import { Clock, seconds } from "./clock.js";
import { FormerSeats } from "./former-seats.js";
import { countUses, freeSeat, type KeyStatus, listMachines, type Machine, readStatus, type Usage } from "./seats.js";
import { Server } from "./server.js";
import { parseBuildDate, plainItemId, type Platform, type Settings } from "./settings.js";
import { KeystileError, licensed, offline, Outage, Refused, type State, stateOfError, unlicensed } from "./state.js";
import { importPublicKey, type License, type PublicKey, randomId } from "./token.js";

/** What is to happen if this machine holds no seat. With neither, it takes one. */
interface SeatAction {
  replace?: string;
  renewOnly?: boolean;
}

/** All of a client that is the same on every platform. */
export class BaseClient {
  /** The id to show a buyer who needs an air-gapped token. */
  readonly machineId: string;

  readonly #items: string[];
  readonly #label: string;
  readonly #buildDate: Date | undefined;
  readonly #cache: Cache;
  readonly #clock: Clock;
  readonly #server: Server;
  readonly #formerSeats: FormerSeats;
  /** Every call waits for it, since an example's key is taken on before it is given. */
  readonly #publicKey: Promise<PublicKey>;

  protected constructor(settings: Settings, platform: Platform) {
    this.machineId = platform.machineId;
    this.#items = [settings.itemId, ...(settings.editions ?? [])].map(plainItemId);
    this.#label = settings.label ?? platform.label;
    this.#buildDate = parseBuildDate(settings.buildDate);

    const send = settings.fetch ?? platform.fetch;
    this.#server = new Server(settings.url, send, platform.headers, settings.timeout ?? 10_000);
    this.#cache = platform.cache;
    this.#clock = new Clock(this.#cache, settings.clock ?? (() => Date.now()));
    this.#formerSeats = new FormerSeats(this.#cache, platform.examplesCache, this.#server, this.machineId);

    this.#publicKey = importPublicKey(settings.publicKey).then(async (publicKey) => {
      await this.#formerSeats.inherit(publicKey, this.#items);
      return publicKey;
    });
    // A bad key is reported by the first call, and must not end the process before that.
    this.#publicKey.catch(() => undefined);
  }

  /** The key that was activated last. */
  get key(): string | undefined {
    return this.#cache.read("key") || undefined;
  }

  /** False while the store fails. The app runs, but its next launch knows only what was saved before. */
  get isSaved(): boolean {
    return this.#cache.isSaved("key") && this.#cache.isSaved("token");
  }

  /** The id of the public key, to show beside `machineId`. */
  async kid(): Promise<string> {
    return (await this.#publicKey).kid;
  }

  /**
   * Takes a seat with the key that the buyer entered, and then frees an earlier key's. A key that
   * fails leaves an earlier one be.
   */
  activate(key: string): Promise<State> {
    return this.#fetchToken(key.trim(), {}).catch(stateOfError);
  }

  /** As `activate`, in place of one of the key's `machines`. */
  replace(key: string, seatId: string): Promise<State> {
    return this.#fetchToken(key.trim(), { replace: seatId }).catch(stateOfError);
  }

  /** Starts this machine's trial. An app that has a license, or a key that may work again, is refreshed instead. */
  async startTrial(): Promise<State> {
    const present = await this.refresh();
    const isOver = ["invalid_key", "key_revoked", "activation_not_found"].includes(present.code);
    if (present.license || (this.key && !isOver)) {
      return present;
    }

    let key = "";
    try {
      const body = { machine_id: this.machineId, label: this.#label };
      key = String((await this.#server.ask(`/items/${this.#items[0]}/trial`, body)).key);
      return await this.#fetchToken(key, {});
    } catch (error) {
      // The trial came with a seat, which an app that gets no token cannot use.
      if (key && error instanceof Refused) {
        await freeSeat(this.#server, key, this.machineId).catch(() => undefined);
      }
      return stateOfError(error);
    }
  }

  /** Answers at once from the cached token, without the network. */
  async check(): Promise<State> {
    const license = await this.#cachedLicense();
    if (license) {
      return this.#stateOf(license);
    }

    return unlicensed(this.key || this.#cache.read("token") ? "verify_again" : "not_activated");
  }

  /** Renews the token once half its life is over, or if it is no good. */
  async refresh(): Promise<State> {
    const cached = await this.check();
    if (cached.license && this.#isYoung(cached.license) && this.#formerSeats.all().length === 0) {
      return cached;
    }

    return this.key ? this.heartbeat() : cached;
  }

  /**
   * Renews the token now, and with it a floating seat. Any other that was freed stays free.
   * An online-only app calls this on every launch, and runs only on the code `licensed`.
   */
  async heartbeat(): Promise<State> {
    const key = await this.#storedKey();
    if (!key) {
      const cached = await this.check();
      return cached.license ? offline(cached.license, new Outage("unreachable", "there is no key to ask with")) : cached;
    }

    try {
      return await this.#fetchToken(key, { renewOnly: true });
    } catch (error) {
      if (!(error instanceof Outage)) {
        return stateOfError(error);
      }

      const cached = await this.check();
      if (cached.license) {
        return offline(cached.license, error);
      }
      return cached.code === "verify_again" ? stateOfError(error) : cached;
    }
  }

  /** Uses an air-gapped token from now on. It throws `KeystileError` for one that is no good. */
  async loadToken(text: string): Promise<State> {
    // Mail programs break long lines.
    const token = text.replace(/\s/g, "");
    const license = await (await this.#publicKey).verify(token, this.#items, this.machineId);
    if (!license) {
      throw new KeystileError("unusable_token");
    }

    // Only a token that is new here may correct the clock, or setting that back would revive an old one.
    const cached = await this.#cachedLicense();
    if (!cached || (token !== this.#cache.read("token") && cached.verifiedAt <= license.verifiedAt)) {
      this.#clock.trustAgain(license);
    }

    const state = this.#stateOf(license);
    if (state.code === "verify_again") {
      throw new KeystileError("unusable_token");
    }
    if (state.license) {
      this.#cache.write("token", token);
      // Otherwise a refresh would swap it for a shorter one.
      this.#changeKey(undefined);
    }
    return state;
  }

  /** Gives a floating seat back, as on exit. The key is kept, so the next refresh takes a seat again. */
  async releaseSeat(): Promise<void> {
    await freeSeat(this.#server, await this.#requiredKey(), this.machineId);
    this.#cache.remove("token");
  }

  /** Frees the seat and clears the cache. It throws `KeystileError` if the seat may still be held. */
  async deactivate(): Promise<void> {
    const key = await this.#storedKey();
    if (key) {
      await this.#formerSeats.free();
      await freeSeat(this.#server, key, this.machineId);
    } else if (!["not_activated", "verify_again"].includes((await this.check()).code)) {
      throw new Refused("activation_locked");
    }

    for (const name of ["token", "key", "clock"]) {
      this.#cache.remove(name);
    }
  }

  /** Lists a key's machines, newest first. The key need not be activated here. */
  machines(key: string): Promise<Machine[]> {
    return listMachines(this.#server, key.trim(), this.machineId);
  }

  /** Counts `amount` against the quota. Repeat it under the same `requestId` after an outage. */
  async recordUsage(amount: number, requestId: string): Promise<Usage> {
    try {
      return await countUses(this.#server, await this.#requiredKey(), amount, requestId);
    } catch (error) {
      if (error instanceof Refused && error.code !== "usage_limit_reached") {
        this.#cache.remove("token");
      }
      throw error;
    }
  }

  /** Asks how many seats are in use. It licenses nothing, and changes nothing. */
  async status(): Promise<KeyStatus> {
    return readStatus(this.#server, await this.#requiredKey());
  }

  async #fetchToken(key: string, action: SeatAction): Promise<State> {
    const publicKey = await this.#publicKey;
    const nonce = randomId();
    const token = await this.#askForToken(key, action, nonce);
    const license = await publicKey.verify(token, this.#items, this.machineId, nonce);
    if (!license) {
      throw new Outage("unreachable", "the answer holds no fresh token for this item and machine");
    }

    if (!action.renewOnly) {
      this.#changeKey(key);
    } else if (this.key !== key) {
      // The buyer has entered another key meanwhile, or has uninstalled.
      return this.check();
    }
    this.#cache.write("token", token);
    this.#clock.synchronise(license);

    // After an outage they stay noted, for the next refresh.
    await this.#formerSeats.free().catch(() => undefined);

    // A token that was made just now has expired only by a clock that is far ahead.
    const state = this.#stateOf(license);
    return state.code === "verify_again" ? unlicensed("clock_problem") : state;
  }

  /** Notes that the seat of an earlier key is to be freed. */
  #changeKey(key: string | undefined): void {
    if (this.key && this.key !== key) {
      this.#formerSeats.note(this.key, this.machineId);
    }

    if (key) {
      this.#cache.write("key", key);
    } else {
      this.#cache.remove("key");
    }
  }

  async #askForToken(key: string, action: SeatAction, nonce: string): Promise<string> {
    const replace = action.replace ?? (await this.#formerSeats.inheritedSeat(key));
    const body = {
      key,
      machine_fingerprint: this.machineId,
      label: this.#label,
      build_date: this.#buildDate?.toISOString().slice(0, 10),
      item_id: this.#items[0],
      item_ids: this.#items,
      kid: await this.kid(),
      nonce,
      renew_only: action.renewOnly === true && replace === undefined,
      replace,
    };

    try {
      return String((await this.#server.ask("/license/verify", body)).token);
    } catch (error) {
      // Another seat that is locked, or a build that is too new, says nothing against this token.
      const endsToken = error instanceof Refused && !["activation_locked", "updates_expired"].includes(error.code);
      if (endsToken && key === this.key) {
        this.#cache.remove("token");
      }
      throw error;
    }
  }

  #stateOf(license: License): State {
    const now = this.#clock.now(license);
    if (now === undefined) {
      return unlicensed("clock_problem");
    }
    if (now >= seconds(license.goodUntil)) {
      return unlicensed("verify_again");
    }

    const isTooNew = this.#buildDate && license.updatesUntil && this.#buildDate > license.updatesUntil;
    return isTooNew ? unlicensed("updates_expired") : licensed(license);
  }

  #isYoung(license: License): boolean {
    const halfway = (seconds(license.verifiedAt) + seconds(license.goodUntil)) / 2;
    return (this.#clock.now(license) ?? halfway) < halfway;
  }

  async #cachedLicense(): Promise<License | undefined> {
    const publicKey = await this.#publicKey;
    return publicKey.verify(this.#cache.read("token"), this.#items, this.machineId);
  }

  async #storedKey(): Promise<string | undefined> {
    await this.#publicKey;
    return this.key;
  }

  async #requiredKey(): Promise<string> {
    const key = await this.#storedKey();
    if (!key) {
      throw new KeystileError("no_key");
    }
    return key;
  }
}

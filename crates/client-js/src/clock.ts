// The server's time, as well as this computer can tell it. It never runs backwards.
import type { Cache } from "./cache.js";
import type { License } from "./token.js";

/** A wrong time zone puts a clock off by up to this much. */
const TOLERANCE_SECONDS = 86_400;

export function seconds(time: Date): number {
  return time.getTime() / 1000;
}

export class Clock {
  constructor(
    private readonly cache: Cache,
    private readonly localMilliseconds: () => number,
  ) {}

  /** Unix seconds, or nothing if the clock is far behind a time that has been seen. */
  now(license: License): number | undefined {
    const stored = this.#read();
    const latest = Math.max(stored.latest, seconds(license.verifiedAt));
    const now = this.#local() + stored.offset;

    if (now > latest) {
      this.#write(now, stored.offset);
    }
    return now + TOLERANCE_SECONDS < latest ? undefined : Math.max(now, latest);
  }

  /** Notes how far the clock is from the server's, and forgets a time that was far ahead. */
  synchronise(fresh: License): void {
    const server = seconds(fresh.verifiedAt);
    const offset = server - this.#local();

    this.#write(server, Math.abs(offset) <= TOLERANCE_SECONDS ? offset : 0);
  }

  /** Forgets such a time without a live answer, if a new token is good by the clock as it is now. */
  trustAgain(license: License): void {
    const { offset } = this.#read();
    const now = this.#local() + offset;

    if (seconds(license.verifiedAt) - TOLERANCE_SECONDS <= now && now < seconds(license.goodUntil)) {
      this.#write(now, offset);
    }
  }

  #local(): number {
    return Math.floor(this.localMilliseconds() / 1000);
  }

  #read(): { latest: number; offset: number } {
    const [, latest = 0, offset = 0] = /^(-?\d+) (-?\d+)$/.exec(this.cache.read("clock")) ?? [];
    return {
      latest: Number(latest),
      offset: Math.max(-TOLERANCE_SECONDS, Math.min(Number(offset), TOLERANCE_SECONDS)),
    };
  }

  #write(latest: number, offset: number): void {
    this.cache.write("clock", `${latest} ${offset}`);
  }
}

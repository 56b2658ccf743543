// Seats that this app took under an earlier key or machine id, and has yet to give back.
import type { Cache } from "./cache.js";
import { freeSeat, seatOf, unlessRefused } from "./seats.js";
import type { Server } from "./server.js";
import type { PublicKey } from "./token.js";

/** The examples that sellers copied from 0.1.0 made a UUID for their machine id. */
export const EXAMPLES_ID_LENGTH = 36;

interface FormerSeat {
  key: string;
  machine: string;
}

export class FormerSeats {
  constructor(
    private readonly cache: Cache,
    /** Where an example kept its key, which may be this same cache. */
    private readonly example: Cache,
    private readonly server: Server,
    private readonly machine: string,
  ) {}

  all(): FormerSeat[] {
    try {
      return (JSON.parse(this.cache.read("former")) as FormerSeat[]).filter((seat) => seat.key && seat.machine);
    } catch {
      return [];
    }
  }

  note(key: string, machine: string): void {
    const others = this.all().filter((seat) => seat.key !== key || seat.machine !== machine);
    this.cache.write("former", JSON.stringify([...others, { key, machine }]));
  }

  /** Throws only `Outage`. */
  async free(): Promise<void> {
    const seats = this.all();
    if (seats.length === 0) {
      return;
    }

    // An earlier key may be another spelling of the present one, which only the server can tell.
    const present = await seatOf(this.server, this.cache.read("key"), this.machine);
    for (const { key, machine } of seats) {
      const held = await seatOf(this.server, key, machine);
      if (held && held !== present) {
        await freeSeat(this.server, key, machine).catch(unlessRefused);
      }
    }

    this.#removeExample(seats);
    this.cache.remove("former");
  }

  /** The id of this key's seat, if the app took it under another machine id. */
  async inheritedSeat(key: string): Promise<string | undefined> {
    const former = this.all().find((seat) => seat.machine !== this.machine);
    return former && seatOf(this.server, key, former.machine);
  }

  /** Takes on the example's key. Its token is not trusted: whoever copies that copies its machine id too. */
  async inherit(publicKey: PublicKey, items: string[]): Promise<void> {
    const [key, machine, token] = [this.example.read("key"), this.example.read("machine"), this.example.read("token")];
    const isInUse = this.example === this.cache ? machine === this.machine : this.cache.read("key") !== "";
    if (!key || machine.length !== EXAMPLES_ID_LENGTH || isInUse) {
      return;
    }
    if (token && !(await publicKey.verify(token, items, machine))) {
      return;
    }

    this.note(key, machine);
    this.cache.write("key", key);
  }

  /** Until its seat is gone, the example must go on working, in case the app is rolled back. */
  #removeExample(freed: FormerSeat[]): void {
    const machine = this.example.read("machine");
    if (machine === this.machine || !freed.some((seat) => seat.machine === machine) || !this.cache.isSaved("key")) {
      return;
    }

    for (const name of ["machine", "latest", ...(this.example === this.cache ? [] : ["key", "token"])]) {
      this.example.remove(name);
    }
  }
}

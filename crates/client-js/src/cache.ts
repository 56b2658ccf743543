// What the client keeps. Each name has one value, so that damage to one spares the others.

/** The part of `localStorage` that the client needs. Any of its calls may throw. */
export interface Store {
  getItem(name: string): string | null | undefined;
  setItem(name: string, value: string): void;
  removeItem(name: string): void;
}

/** A store that fails is no reason to lock a buyer out, so memory stands in for it. */
export class Cache {
  readonly #unsaved = new Map<string, string>();

  constructor(
    private readonly store: Store,
    private readonly prefix = "",
  ) {}

  /** A value that is missing reads as empty. */
  read(name: string): string {
    try {
      return this.#unsaved.get(name) ?? this.store.getItem(this.prefix + name)?.trim() ?? "";
    } catch {
      return "";
    }
  }

  write(name: string, value: string): void {
    try {
      this.store.setItem(this.prefix + name, value);
      this.#unsaved.delete(name);
    } catch {
      this.#unsaved.set(name, value);
    }
  }

  remove(name: string): void {
    this.#unsaved.delete(name);
    try {
      this.store.removeItem(this.prefix + name);
    } catch {
      if (this.read(name)) {
        this.#unsaved.set(name, "");
      }
    }
  }

  isSaved(name: string): boolean {
    return !this.#unsaved.has(name);
  }
}

/** One item's part of a store that others share. */
export function cacheIn(store: Store, item: string): Cache {
  return new Cache(store, `keystile.${item}.`);
}

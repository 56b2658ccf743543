"""The life of a license in an app, from first launch to uninstall."""

import contextlib
import os
import re
import secrets
import time
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from ._cache import Cache
from ._clock import Clock
from ._errors import Error, Outage, Refused
from ._former_seats import FormerSeats
from ._machine import computer_name, machine_id_for
from ._seats import KeyStatus, Machine, Usage, count_uses, free_seat, list_machines, read_status
from ._server import Server
from ._state import State
from ._token import License, PublicKey

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


class Client:
    """One app's license on this machine. The item's project needs verification on.

    Args:
        folder: Where the client keeps its files.
        editions: More items of the same project whose keys the app accepts.
        build_date: When this version was built, for licenses with an update window.
        label: A name that the buyer will recognise, in place of the computer's.
        machine_id: A machine id of your own.
        timeout: How many seconds of silence to bear from the server.
        clock: Tells the time in Unix seconds, for tests.
    """

    def __init__(
        self,
        url: str,
        item_id: str,
        public_key: str,
        folder: str | os.PathLike[str],
        *,
        editions: Sequence[str] = (),
        build_date: date | None = None,
        label: str | None = None,
        machine_id: str | None = None,
        timeout: float = 10,
        clock: Callable[[], float] = time.time,
    ) -> None:
        folder = Path(folder).expanduser()
        self._items = [item.strip().lower() for item in (item_id, *editions)]
        if not all(map(_UUID.fullmatch, self._items)):
            raise Error("bad_item_id")

        self._public_key = PublicKey(public_key)
        self._server = Server(url, timeout)
        self._cache = Cache(folder / f"keystile-{self._items[0]}")
        self._clock = Clock(self._cache, clock)

        # A `datetime` is a `date` too, but cannot be compared with one.
        self._build_date = build_date and date(build_date.year, build_date.month, build_date.day)
        self._label = computer_name() if label is None else label
        self._machine = (
            machine_id_for(self._items[0], self._cache) if machine_id is None else machine_id
        )

        self._former_seats = FormerSeats(self._cache, Cache(folder), self._server, self._machine)
        self._former_seats.inherit(self._public_key, self._items)

    @property
    def machine_id(self) -> str:
        """The id to show a buyer who needs an air-gapped token."""
        return self._machine

    @property
    def kid(self) -> str:
        """The id of the public key, to show beside it."""
        return self._public_key.kid

    @property
    def key(self) -> str | None:
        """The key that was activated last."""
        return self._cache.read("key") or None

    @property
    def is_saved(self) -> bool:
        """False while the folder cannot be written, so that the next launch will know less."""
        return self._cache.is_saved("key") and self._cache.is_saved("token")

    def activate(self, key: str) -> State:
        """Takes a seat with the key that the buyer entered, and then frees an earlier key's.

        A key that fails leaves an earlier one be.
        """
        return self._verify(key.strip())

    def replace(self, key: str, seat_id: str) -> State:
        """As `activate`, in place of one of the key's `machines`."""
        return self._verify(key.strip(), replace=seat_id)

    def start_trial(self) -> State:
        """Starts this machine's trial.

        An app that has a license, or a key that may work again, is refreshed instead.
        """
        present = self.refresh()
        is_over = present.code in ("invalid_key", "key_revoked", "activation_not_found")
        if present.license or (self.key and not is_over):
            return present

        body = {"machine_id": self._machine, "label": self._label}
        try:
            key = str(self._server.ask(f"/items/{self._items[0]}/trial", body).get("key"))
        except Error as error:
            return State(error.code, cause=error.cause)

        try:
            return self._fetch_token(key)
        except Error as error:
            # The trial came with a seat, which an app that gets no token cannot use.
            if isinstance(error, Refused):
                with contextlib.suppress(Error):
                    free_seat(self._server, key, self._machine)
            return State(error.code, cause=error.cause)

    def check(self) -> State:
        """Answers at once from the cached token, without the network."""
        token = self._cache.read("token")
        license = self._read_token(token)
        if license:
            return self._state_of(license)

        return State("verify_again" if token or self.key else "not_activated")

    def refresh(self) -> State:
        """Renews the token once half its life is over, or if it is no good."""
        cached = self.check()
        if cached.license and self._is_young(cached.license) and not self._former_seats.all():
            return cached

        return self.heartbeat() if self.key else cached

    def heartbeat(self) -> State:
        """Renews the token now, and with it a floating seat. Any other that was freed stays free.

        An online-only app calls this on every launch, and runs only on the code `licensed`.
        """
        key = self.key
        if not key:
            cached = self.check()
            return (
                State("offline", cached.license, "there is no key to ask with")
                if cached
                else cached
            )

        try:
            return self._fetch_token(key, renew_only=True)
        except Refused as refusal:
            return State(refusal.code)
        except Outage as outage:
            cached = self.check()
            if cached.license:
                return State("offline", cached.license, outage.cause)
            return (
                State(outage.code, cause=outage.cause) if cached.code == "verify_again" else cached
            )

    def load_token(self, token: str) -> State:
        """Uses an air-gapped token from now on. It raises `Error` for one that is no good."""
        # Mail programs break long lines.
        token = "".join(token.lstrip("\ufeff").split())
        license = self._read_token(token)
        if not license:
            raise Error("unusable_token")

        # Only a new token may correct the clock, or setting that back would revive an old one.
        cached = self._read_token(self._cache.read("token"))
        if not cached or (cached != license and cached.verified_at <= license.verified_at):
            self._clock.trust_again(license)

        state = self._state_of(license)
        if state.code == "verify_again":
            raise Error("unusable_token")
        if state.license:
            self._cache.write("token", token)
            # Otherwise a refresh would swap it for a shorter one.
            self._change_key("")
        return state

    def release_seat(self) -> None:
        """Gives a floating seat back, as on exit. The next refresh takes one again."""
        free_seat(self._server, self._required_key(), self._machine)
        self._cache.remove("token")

    def deactivate(self) -> None:
        """Frees the seat and clears the cache. It raises `Error` if the seat may still be held."""
        key = self.key
        if key:
            self._former_seats.free()
            free_seat(self._server, key, self._machine)
        elif self.check().code not in ("not_activated", "verify_again"):
            raise Refused("activation_locked")

        for name in ("token", "key", "clock"):
            self._cache.remove(name)

    def machines(self, key: str) -> list[Machine]:
        """Lists a key's machines, newest first. The key need not be activated here."""
        return list_machines(self._server, key.strip(), self._machine)

    def record_usage(self, amount: int, request_id: str) -> Usage:
        """Counts `amount` against the quota. After an outage, repeat it under the same id."""
        try:
            return count_uses(self._server, self._required_key(), amount, request_id)
        except Refused as refusal:
            if refusal.code != "usage_limit_reached":
                self._cache.remove("token")
            raise

    def status(self) -> KeyStatus:
        """Asks how many seats are in use. It licenses nothing, and changes nothing."""
        return read_status(self._server, self._required_key())

    def _verify(self, key: str, replace: str | None = None) -> State:
        try:
            return self._fetch_token(key, replace)
        except Error as error:
            return State(error.code, cause=error.cause)

    def _fetch_token(self, key: str, replace: str | None = None, renew_only: bool = False) -> State:
        nonce = secrets.token_hex(16)
        token = self._ask_for_token(key, replace, renew_only, nonce)
        license = self._read_token(token)
        if not license or license.nonce != nonce:
            raise Outage("unreachable", "the answer holds no fresh token for this item and machine")

        if not renew_only:
            self._change_key(key)
        elif self.key != key:
            # The buyer has entered another key meanwhile, or has uninstalled.
            return self.check()
        self._cache.write("token", token)
        self._clock.synchronise(license)

        # After an outage they stay noted, for the next refresh.
        with contextlib.suppress(Outage):
            self._former_seats.free()

        # A token that was made just now has expired only by a clock that is far ahead.
        state = self._state_of(license)
        return State("clock_problem") if state.code == "verify_again" else state

    def _change_key(self, key: str) -> None:
        """Notes that the seat of an earlier key is to be freed."""
        earlier = self.key
        if earlier and earlier != key:
            self._former_seats.note(earlier, self._machine)

        if key:
            self._cache.write("key", key)
        else:
            self._cache.remove("key")

    def _ask_for_token(self, key: str, replace: str | None, renew_only: bool, nonce: str) -> str:
        if replace is None:
            replace = self._former_seats.inherited_seat(key)
        body = {
            "key": key,
            "machine_fingerprint": self._machine,
            "label": self._label,
            "build_date": self._build_date and self._build_date.isoformat(),
            "item_id": self._items[0],
            "item_ids": self._items,
            "kid": self.kid,
            "nonce": nonce,
            "renew_only": renew_only and replace is None,
            "replace": replace,
        }

        try:
            return str(self._server.ask("/license/verify", body).get("token"))
        except Refused as refusal:
            # Another seat that is locked, or a build that is too new, is not this token's fault.
            if key == self.key and refusal.code not in ("activation_locked", "updates_expired"):
                self._cache.remove("token")
            raise

    def _state_of(self, license: License) -> State:
        now = self._clock.now(license)
        if now is None:
            return State("clock_problem")
        if now >= license.good_until.timestamp():
            return State("verify_again")

        built, covered = self._build_date, license.updates_until
        if built and covered and built > covered.date():
            return State("updates_expired")
        return State("licensed", license)

    def _is_young(self, license: License) -> bool:
        now = self._clock.now(license)
        halfway = (license.verified_at.timestamp() + license.good_until.timestamp()) / 2
        return now is not None and now < halfway

    def _read_token(self, token: str) -> License | None:
        return self._public_key.verify(token, self._items, self._machine)

    def _required_key(self) -> str:
        key = self.key
        if not key:
            raise Error("no_key")
        return key

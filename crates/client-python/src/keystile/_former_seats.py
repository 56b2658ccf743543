"""Seats that this app took under an earlier key or machine id, and has yet to give back."""

import contextlib
import json
from collections.abc import Sequence

from ._cache import Cache
from ._errors import Refused
from ._seats import free_seat, seat_of
from ._server import Server
from ._token import PublicKey

# The examples that sellers copied from 0.1.0 made a UUID for their machine id.
_EXAMPLES_ID_LENGTH = 36


class FormerSeats:
    def __init__(self, cache: Cache, example: Cache, server: Server, machine: str) -> None:
        self._example = example
        self._cache = cache
        self._server = server
        self._machine = machine

    def all(self) -> list[tuple[str, str]]:
        """Each one's key and machine id."""
        try:
            return [
                (seat["key"], seat["machine"]) for seat in json.loads(self._cache.read("former"))
            ]
        except (ValueError, LookupError, TypeError):
            return []

    def note(self, key: str, machine: str) -> None:
        seats = dict.fromkeys([*self.all(), (key, machine)])
        entries = [{"key": key, "machine": machine} for key, machine in seats]
        self._cache.write("former", json.dumps(entries))

    def free(self) -> None:
        """Raises only `Outage`."""
        seats = self.all()
        if not seats:
            return

        # An earlier key may be another spelling of the present one, which only the server can tell.
        present = seat_of(self._server, self._cache.read("key"), self._machine)
        for key, machine in seats:
            if seat_of(self._server, key, machine) not in (None, present):
                with contextlib.suppress(Refused):
                    free_seat(self._server, key, machine)

        # Until now the example had to go on working, in case the app was rolled back.
        machines = [machine for _, machine in seats]
        if self._example.read("machine") in machines and self._cache.is_saved("key"):
            for name in ("key", "token", "machine", "latest"):
                self._example.remove(name)
        self._cache.remove("former")

    def inherited_seat(self, key: str) -> str | None:
        """The id of this key's seat, if the app took it under another machine id."""
        for _, machine in self.all():
            if machine != self._machine:
                return seat_of(self._server, key, machine)
        return None

    def inherit(self, public_key: PublicKey, items: Sequence[str]) -> None:
        """Takes on the key in an example's files.

        Its token is not trusted: whoever copies those files copies its machine id too.
        """
        key, machine, token = map(self._example.read, ("key", "machine", "token"))
        if not key or len(machine) != _EXAMPLES_ID_LENGTH or self._cache.read("key"):
            return
        if token and public_key.verify(token, items, machine) is None:
            return

        self.note(key, machine)
        self._cache.write("key", key)

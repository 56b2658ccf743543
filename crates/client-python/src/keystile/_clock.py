"""The server's time, as well as this computer can tell it. It never runs backwards."""

from collections.abc import Callable

from ._cache import Cache
from ._token import License

# A wrong time zone puts a clock off by up to this much.
_TOLERANCE_SECONDS = 86_400


class Clock:
    def __init__(self, cache: Cache, local: Callable[[], float]) -> None:
        self._cache = cache
        self._local = local

    def now(self, license: License) -> int | None:
        """Unix seconds, or `None` if the clock is far behind a time that has been seen."""
        latest, offset = self._read()
        latest = max(latest, int(license.verified_at.timestamp()))
        now = int(self._local()) + offset

        if now > latest:
            self._write(now, offset)
        if now + _TOLERANCE_SECONDS < latest:
            return None
        return max(now, latest)

    def synchronise(self, fresh: License) -> None:
        """Notes how far the clock is from the server's, and forgets a time that was far ahead."""
        server = int(fresh.verified_at.timestamp())
        offset = server - int(self._local())

        self._write(server, offset if abs(offset) <= _TOLERANCE_SECONDS else 0)

    def trust_again(self, new: License) -> None:
        """Forgets such a time without a live answer, if a new token is good by the clock now."""
        _, offset = self._read()
        now = int(self._local()) + offset

        if new.verified_at.timestamp() - _TOLERANCE_SECONDS <= now < new.good_until.timestamp():
            self._write(now, offset)

    def _read(self) -> tuple[int, int]:
        try:
            latest, offset = map(int, self._cache.read("clock").split(" "))
        except ValueError:
            return 0, 0
        return latest, max(-_TOLERANCE_SECONDS, min(offset, _TOLERANCE_SECONDS))

    def _write(self, latest: int, offset: int) -> None:
        self._cache.write("clock", f"{latest} {offset}")

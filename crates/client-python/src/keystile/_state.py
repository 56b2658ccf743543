"""Whether the app is licensed, and if not, why."""

from dataclasses import dataclass

from ._messages import message_for
from ._token import License


@dataclass(frozen=True)
class State:
    """The app's standing. It is true if the app may run, and its text is fit to show a buyer."""

    code: str
    """`licensed`, `offline`, `not_activated`, `verify_again`, `unreachable`,
    `untrusted_certificate`, `bad_request`, `clock_problem`, or the server's code for a refusal."""
    license: License | None = None
    """Present only if the app may run."""
    cause: str = ""
    """An outage's technical cause, for a log."""

    def __bool__(self) -> bool:
        return self.license is not None

    def __str__(self) -> str:
        if self.license is None:
            return message_for(self.code)
        if self.code == "offline":
            end = self.license.good_until
            return f"Offline, good until {end.day} {end:%b %Y, %H:%M} UTC."
        return "Licensed."

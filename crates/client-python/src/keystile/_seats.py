"""A key's seats and counts, which only the server knows."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from urllib.parse import quote

from ._errors import Outage, Refused
from ._server import Server
from ._token import parse_time

# Of 1,000 machines each. It keeps a server that never stops from holding the app up.
_MOST_PAGES = 100


@dataclass(frozen=True)
class Machine:
    """One of a key's seats, to show to a buyer who must choose which to give up."""

    id: str
    """The seat's id, for `Client.replace`."""
    label: str | None
    last_seen_at: datetime
    locked: bool
    """It has an air-gapped token, so it cannot be replaced."""
    this_machine: bool


@dataclass(frozen=True)
class KeyStatus:
    """A key's seats, for information only: it is not signed. `None` is unlimited."""

    activation_count: int
    max_activations: int | None


@dataclass(frozen=True)
class Usage:
    """How much of a quota is used. `None` is unlimited."""

    uses: int
    max_uses: int | None


def list_machines(server: Server, key: str, machine: str) -> list[Machine]:
    machines: list[Machine] = []
    cursor = None

    for _ in range(_MOST_PAGES):
        reply = server.ask("/keys/machines", {"key": key, "machine_id": machine, "cursor": cursor})
        machines.extend(map(_machine, _member(reply, "machines", list)))

        cursor = reply.get("next_cursor")
        if cursor is None:
            break
    return machines


def seat_of(server: Server, key: str, machine: str) -> str | None:
    """The id of the seat that a machine holds. A key that is refused has none."""
    try:
        machines = list_machines(server, key, machine)
    except Refused:
        return None
    return next((each.id for each in machines if each.this_machine), None)


def free_seat(server: Server, key: str, machine: str) -> None:
    try:
        server.ask("/keys/deactivate", {"key": key, "machine_id": machine})
    except Refused as refusal:
        # A key that is not known may have been replaced, and then its seats are still held.
        if refusal.code not in ("key_revoked", "activation_not_found"):
            raise


def read_status(server: Server, key: str) -> KeyStatus:
    counts = _member(server.ask(f"/keys/{quote(key, safe='')}/status"), "license", dict)
    return KeyStatus(_member(counts, "activation_count", int), counts.get("max_activations"))


def count_uses(server: Server, key: str, amount: int, request_id: str) -> Usage:
    reply = server.ask("/keys/usage", {"key": key, "amount": amount, "request_id": request_id})
    return Usage(_member(reply, "uses", int), reply.get("max_uses"))


def _machine(entry: Any) -> Machine:
    try:
        return Machine(
            id=entry["id"],
            label=entry["label"],
            last_seen_at=parse_time(entry["last_seen_at"]),
            locked=entry["locked"],
            this_machine=entry["this_machine"],
        )
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise Outage("unreachable", "the answer holds no list of machines") from error


def _member(reply: dict[str, Any], name: str, kind: type) -> Any:
    if not isinstance(reply.get(name), kind):
        raise Outage("unreachable", f"the answer lacks `{name}`")
    return reply[name]

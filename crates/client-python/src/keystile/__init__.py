"""Licenses an app against a Keystile server, online or offline.

Only a token that verifies with the public key built into the app licenses it. An outage is never
taken for a refusal. Calls block.
"""

from ._client import Client
from ._errors import Error, Outage, Refused
from ._seats import KeyStatus, Machine, Usage
from ._state import State
from ._token import License

__all__ = [
    "Client",
    "Error",
    "KeyStatus",
    "License",
    "Machine",
    "Outage",
    "Refused",
    "State",
    "Usage",
]

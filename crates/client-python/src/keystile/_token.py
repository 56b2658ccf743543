"""Verifying a token, and what it says."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timezone

import jwt
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.ec import SECP256R1, EllipticCurvePublicKey
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_public_key
from jwt.utils import base64url_encode

from ._errors import Error


@dataclass(frozen=True)
class License:
    """What a verified token says. A term that the license does not have is `None`."""

    item_id: str
    """The item that it is for, which tells the edition."""
    verified_at: datetime
    good_until: datetime
    """Until when the app works without the server."""
    expires_at: datetime | None
    """When a subscription or a trial ends. The app works beyond it during any grace."""
    updates_until: datetime | None
    """Builds made after this are not covered."""
    entitlements: tuple[str, ...]
    lease_seconds: int | None
    trial: bool
    test: bool
    """Whether it was sold in a shop's test mode."""
    nonce: str | None = field(repr=False)

    def has(self, feature: str) -> bool:
        """Whether the license unlocks `feature`."""
        return feature in self.entitlements

    @property
    def heartbeat_interval(self) -> float | None:
        """On a floating seat, the seconds between heartbeats, so that two may be lost."""
        return self.lease_seconds / 3 if self.lease_seconds else None


class PublicKey:
    def __init__(self, pem: str) -> None:
        self._pem = "\n".join(line.strip() for line in pem.strip().splitlines())
        try:
            key = load_pem_public_key(self._pem.encode())
        except (ValueError, UnsupportedAlgorithm) as error:
            raise Error("bad_public_key", str(error)) from error

        if isinstance(key, Ed25519PublicKey):
            self._algorithm = "EdDSA"
        elif isinstance(key, EllipticCurvePublicKey) and isinstance(key.curve, SECP256R1):
            self._algorithm = "ES256"
        else:
            raise Error("bad_public_key")

        # The thumbprint of RFC 7638.
        jwk = jwt.get_algorithm_by_name(self._algorithm).to_jwk(key, as_dict=True)
        members = {name: jwk[name] for name in ("crv", "kty", "x", "y") if name in jwk}
        digest = hashlib.sha256(json.dumps(members, separators=(",", ":")).encode()).digest()
        self.kid = base64url_encode(digest).decode()

    def verify(self, token: str, items: Sequence[str], machine: str) -> License | None:
        # The key fixes the algorithm, whatever a token's header says. Times are the clock's business.
        try:
            claims = json.loads(jwt.PyJWS().decode(token, self._pem, algorithms=[self._algorithm]))
        except (jwt.PyJWTError, ValueError):
            return None
        if claims["item"] not in items or claims["machine"] != machine:
            return None

        return License(
            item_id=claims["item"],
            verified_at=datetime.fromtimestamp(claims["iat"], timezone.utc),
            good_until=datetime.fromtimestamp(claims["exp"], timezone.utc),
            expires_at=parse_time(claims["expires_at"]) if "expires_at" in claims else None,
            updates_until=parse_time(claims["updates_until"])
            if "updates_until" in claims
            else None,
            entitlements=tuple(claims.get("entitlements", ())),
            lease_seconds=claims.get("lease_seconds"),
            trial=claims.get("trial", False),
            test=claims.get("test", False),
            nonce=claims.get("nonce"),
        )


def parse_time(text: str) -> datetime:
    # Python 3.10 does not read the Z.
    return datetime.fromisoformat(text.replace("Z", "+00:00"))

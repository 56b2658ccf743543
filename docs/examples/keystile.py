"""Keystile for Python apps, on PyJWT[crypto]. Copy this file into your app."""

import json
import time
import urllib.request
import uuid
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from typing import Any

import jwt
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_public_key

# A wrong time zone puts a clock off by up to this much.
TOLERANCE_SECONDS = 86400


@dataclass(frozen=True)
class State:
    """`claims` is present only if the app may run.

    `code` is licensed, offline, not_activated, verify_again, unreachable, clock_problem,
    or the server's code for a refusal.
    """

    code: str
    claims: dict[str, Any] | None = None


class Client:
    def __init__(self, url: str, item_id: str, public_key: str, kid: str, folder: Path) -> None:
        self.url, self.item_id, self.public_key, self.kid = url, item_id, public_key, kid
        is_ed25519 = isinstance(load_pem_public_key(public_key.encode()), Ed25519PublicKey)
        self.algorithm = "EdDSA" if is_ed25519 else "ES256"
        self.folder = folder
        self.machine_id = self._get("machine") or str(uuid.uuid4())
        self._set("machine", self.machine_id)

    def activate(self, key: str) -> State:
        """Takes a seat, or renews it. A key that fails leaves an earlier one be."""
        key, nonce = key.strip(), uuid.uuid4().hex
        proof = {"item_id": self.item_id, "kid": self.kid, "nonce": nonce}
        reply = self._post("/license/verify", key=key, machine_fingerprint=self.machine_id, **proof)
        if reply.get("valid") is False and isinstance(reply.get("error"), str):
            if key == self._get("key"):
                self._set("token", "")
            return State(reply["error"])
        claims = self._read(str(reply.get("token")))
        if not claims or claims.get("nonce") != nonce:
            return State("unreachable")
        self._set("key", key)
        self._set("token", reply["token"])
        self._set("latest", str(claims["iat"]))
        return self.check()

    def check(self) -> State:
        """Answers from the cached token, without the network."""
        claims = self._read(self._get("token"))
        if not claims:
            return State("verify_again" if self._get("key") else "not_activated")
        now, noted = int(time.time()), self._get("latest")
        latest = max(now, claims["iat"], int(noted) if noted.isdecimal() else 0)
        self._set("latest", str(latest))
        if now + TOLERANCE_SECONDS < latest:
            return State("clock_problem")
        return State("licensed", claims) if latest < claims["exp"] else State("verify_again")

    def refresh(self, always: bool = False) -> State:
        """Renews the token once half its life is over, or at once if `always`."""
        cached, key = self.check(), self._get("key")
        is_young = cached.claims and time.time() < (cached.claims["iat"] + cached.claims["exp"]) / 2
        if not key or (is_young and not always):
            return cached
        fresh = self.activate(key)
        is_offline = fresh.code == "unreachable" and cached.claims
        return State("offline", cached.claims) if is_offline else fresh

    def deactivate(self) -> bool:
        """Frees the seat and clears the cache. False means that it is still held; try again."""
        reply = self._post("/keys/deactivate", key=self._get("key"), machine_id=self.machine_id)
        if "success" not in reply or reply.get("error") == "activation_locked":
            return False
        self._set("token", "")
        self._set("key", "")
        return True

    def _read(self, token: str) -> dict[str, Any] | None:
        try:
            # Times are judged in `check`: PyJWT would refuse a fresh token on a slow clock.
            claims: dict[str, Any] = jwt.decode(
                token,
                self.public_key,
                algorithms=[self.algorithm],
                options={"verify_exp": False, "verify_iat": False},
            )
        except jwt.PyJWTError:
            return None
        is_ours = (claims["item"], claims["machine"]) == (self.item_id, self.machine_id)
        return claims if is_ours else None

    def _post(self, path: str, **body: str) -> dict[str, Any]:
        """The server's decision. Anything else is an outage, which says nothing about the key."""
        try:
            url, data = f"{self.url}/api/v1{path}", json.dumps(body).encode()
            with urllib.request.urlopen(url, data, timeout=10) as response:
                reply = json.load(response)
        except (OSError, ValueError, HTTPException):
            return {}
        return reply if isinstance(reply, dict) else {}

    def _get(self, name: str) -> str:
        try:
            return (self.folder / name).read_text(encoding="utf-8")
        except (OSError, ValueError):
            return ""

    def _set(self, name: str, value: str) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = self.folder / f"{name}.{uuid.uuid4().hex}"
        draft.write_text(value, encoding="utf-8")
        draft.replace(self.folder / name)

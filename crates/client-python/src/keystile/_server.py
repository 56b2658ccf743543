"""Asking the server, and telling a decision from an outage."""

import json
import ssl
import urllib.request
from http.client import HTTPException
from typing import Any

import truststore

from ._errors import Error, Outage, Refused

# CDNs refuse urllib's own.
_USER_AGENT = "keystile-client-python/0.2.0"

_LONGEST_REPLY = 10 << 20


class Server:
    def __init__(self, url: str, timeout: float) -> None:
        url = url.strip().rstrip("/").removesuffix("/api/v1")
        if not url.lower().startswith(("http://", "https://")):
            raise Error("bad_url")

        self._url = url + "/api/v1"
        self._timeout = timeout

    def ask(self, path: str, body: dict[str, Any] | None = None) -> dict[str, Any]:
        """Posts `body`, or gets `path` if there is none. It raises `Refused` or `Outage`."""
        status, text = self._send(path, body)
        try:
            parsed = json.loads(text)
        except (ValueError, RecursionError):
            parsed = None
        reply: dict[str, Any] = parsed if isinstance(parsed, dict) else {}

        succeeded = reply.get("valid", reply.get("success"))
        if succeeded is True and status == 200:
            return reply

        error = reply.get("error")
        is_decision = status == 200 or (body is None and status == 404)
        if succeeded is False and is_decision and isinstance(error, str):
            raise Refused(error)

        code = "bad_request" if status == 400 and isinstance(error, str) else "unreachable"
        raise Outage(code, f"{status}: {error or 'not a decision'}")

    def _send(self, path: str, body: dict[str, Any] | None) -> tuple[int, bytes]:
        # The system's proxy and the system's certificates. No handler follows a redirect.
        opener = urllib.request.OpenerDirector()
        opener.add_handler(urllib.request.ProxyHandler())
        opener.add_handler(urllib.request.UnknownHandler())
        opener.add_handler(urllib.request.HTTPHandler())
        tls = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        opener.add_handler(urllib.request.HTTPSHandler(context=tls))

        data = None if body is None else json.dumps(body).encode()
        headers = {"User-Agent": _USER_AGENT, "Content-Type": "application/json"}
        try:
            request = urllib.request.Request(self._url + path, data, headers)
            with opener.open(request, timeout=self._timeout) as response:
                return response.status, response.read(_LONGEST_REPLY)
        except (OSError, ValueError, HTTPException) as error:
            is_untrusted = isinstance(getattr(error, "reason", error), ssl.SSLCertVerificationError)
            code = "untrusted_certificate" if is_untrusted else "unreachable"
            raise Outage(code, str(error)) from error

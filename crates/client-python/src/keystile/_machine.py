"""A machine id that is stable, unique and not personal. It is the same in every client."""

import hashlib
import re
import secrets
import socket
import subprocess
import sys
from pathlib import Path

from ._cache import Cache

_ID_FILES = ("/var/lib/dbus/machine-id", "/etc/machine-id", "/etc/hostid")


def machine_id_for(item: str, cache: Cache) -> str:
    # Containers and fresh images have an empty id, or the word "uninitialized".
    system_id = _system_id().strip()
    if len(system_id) >= 16:
        return _hashed(item, system_id)

    stored = cache.read("machine")
    if len(stored) == 32:
        return stored

    new = secrets.token_hex(16)
    cache.write("machine", new)

    # An id that cannot be kept would take a new seat at every launch.
    return new if cache.is_saved("machine") else _hashed(item, computer_name())


def computer_name() -> str:
    return socket.gethostname()


def _hashed(item: str, system_id: str) -> str:
    """With the item, so that two sellers cannot tell that they share a customer."""
    return hashlib.sha256(f"{item}:{system_id}".encode()).hexdigest()[:32]


def _system_id() -> str:
    try:
        if sys.platform == "win32":
            import winreg

            path = r"SOFTWARE\Microsoft\Cryptography"
            access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, path, access=access) as key:
                return str(winreg.QueryValueEx(key, "MachineGuid")[0])

        if sys.platform == "darwin":
            command = ["/usr/sbin/ioreg", "-rd1", "-c", "IOPlatformExpertDevice"]
            listing = subprocess.check_output(command, text=True, errors="replace")
            found = re.search(r'"IOPlatformUUID" = "([^"]+)"', listing)
            return found[1] if found else ""

        file = next((Path(name) for name in _ID_FILES if Path(name).exists()), None)
        return file.read_text(encoding="utf-8") if file else ""
    except (OSError, ValueError, subprocess.SubprocessError):
        return ""

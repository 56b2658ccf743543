"""The client's files. Each has one value, so that damage to one spares the others."""

import contextlib
import os
import tempfile
from pathlib import Path


class Cache:
    """A folder that cannot be written is no reason to lock a buyer out, so memory stands in."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._unsaved: dict[str, str] = {}

    def read(self, name: str) -> str:
        """A file that is missing or is not text reads as empty."""
        unsaved = self._unsaved.get(name)
        if unsaved is not None:
            return unsaved

        try:
            return (self._folder / name).read_text(encoding="utf-8").strip()
        except (OSError, ValueError):
            return ""

    def write(self, name: str, value: str) -> None:
        try:
            self._write_file(name, value)
            self._unsaved.pop(name, None)
        except OSError:
            self._unsaved[name] = value

    def remove(self, name: str) -> None:
        self._unsaved.pop(name, None)
        with contextlib.suppress(OSError):
            (self._folder / name).unlink()

        if self.read(name):
            self._unsaved[name] = ""

    def is_saved(self, name: str) -> bool:
        return name not in self._unsaved

    def _write_file(self, name: str, value: str) -> None:
        """Leaves the old value or the new one, whenever the app is killed."""
        self._folder.mkdir(parents=True, exist_ok=True)

        # Only this user can read such a file.
        descriptor, draft = tempfile.mkstemp(dir=self._folder)
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(value.encode())
                file.flush()
                # The clock is written by `check`, which must not wait for the disk.
                if name != "clock":
                    os.fsync(descriptor)
            os.replace(draft, self._folder / name)
        except OSError:
            os.unlink(draft)
            raise

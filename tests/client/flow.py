"""Takes the Python example through a license's life, and prints what it answers at each step."""

import copy
import sys
import time
from pathlib import Path
from unittest.mock import patch

key, *other_urls = sys.argv[1:]
launch = {}
exec(Path("launch.py").read_text().split("state =")[0], launch)  # noqa: S102
client = launch["client"]

states = [client.check(), client.activate("typo"), client.activate(key), client.check()]
for url in other_urls:
    elsewhere = copy.copy(client)
    elsewhere.url = url
    states.append(elsewhere.refresh(always=True))
(client.folder / "token").write_bytes(b"\xff")
states += [client.check(), client.refresh()]
with patch("time.time", return_value=time.time() - 21 * 86400):
    states.append(client.check())
print(*(state.code for state in states), str(client.deactivate()).lower(), client.check().code)

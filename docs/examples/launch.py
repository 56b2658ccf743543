"""Licenses a Python app. Pass a key on the first launch."""

import sys

from keystile import Client

PUBLIC_KEY = """YOUR_PUBLIC_KEY"""

client = Client("YOUR_SERVER_URL", "YOUR_ITEM_ID", PUBLIC_KEY, "license")
state = client.activate(sys.argv[1]) if len(sys.argv) > 1 else client.refresh()
print(state)
sys.exit(0 if state.license else 1)

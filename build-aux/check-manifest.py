"""Checks the Flatpak manifest on standard input: its id, its permissions and its pins."""
import json
import re
import sys

manifest = json.load(sys.stdin)
assert manifest["id"] == sys.argv[1], "the id differs from meson.build's"
assert sorted(manifest["finish-args"]) == ["--device=dri", "--share=ipc", "--socket=fallback-x11", "--socket=wayland"]
for module in manifest["modules"][:-1]:
    for source in (s for s in module["sources"] if s["type"] == "archive"):
        assert source["url"].startswith("https://") and re.fullmatch("[0-9a-f]{64}", source["sha256"]), module["name"]

"""Checks that each folder of src/ uses only those before it, and that no files call each other in
a circle. The calls are read from the objects in the build folder, which is the one argument."""
import graphlib
import re
import subprocess
import sys
from pathlib import Path

LAYERS = ["base", "model", "cases", "scenario", "solve", "analysis", "plot", "views", "cli", "app/state",
          "app/widgets", "app/controls", "app/sidebar", "app/pages", "app/dialogs", "app/window", "app"]
SCIENCE = ["model", "cases", "scenario", "solve", "analysis"]
UNWANTED = {"cases": ["model"], "plot": SCIENCE, "app/widgets": SCIENCE + ["app/state"]}


def check_includes(file: Path) -> list[str]:
    own = str(file.parent.relative_to("src"))
    faults = []
    for header in re.findall(r'#include [<"](.*)[>"]', file.read_text()):
        used = str(Path(header).parent)
        toolkit = re.match(r"gtk|gdk|adwaita", header) and (not own.startswith("app") or own == "app/state")
        later = used in LAYERS and LAYERS.index(used) > LAYERS.index(own)
        if toolkit or later or used in UNWANTED.get(own, []) or (used == "cli" != own):
            faults.append(f"{file} must not use {header}")
    return faults


def check_circles(build: Path, sources: list[Path]) -> list[str]:
    definer: dict[str, Path] = {}
    wanted: dict[Path, list[str]] = {}
    for source in sources:
        objects = list(build.glob(f"**/*.p/*{'_'.join(source.parts[1:])}.o"))
        assert objects, f"{source} has not been built"
        symbols = subprocess.check_output(["nm", "--extern-only", *objects], text=True)
        definer |= dict.fromkeys(re.findall(r" [TDRB] (brote_\w+)", symbols), source)
        wanted[source] = re.findall(r" U (brote_\w+)", symbols)
    calls = {source: {definer[name] for name in names if name in definer} - {source} for source, names in wanted.items()}
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as circle:
        return ["These call each other in a circle: " + " ← ".join(map(str, circle.args[1]))]
    return []


files = sorted(Path("src").glob("**/*.[ch]"))
found = [fault for file in files for fault in check_includes(file)]
found += check_circles(Path(sys.argv[1]), [file for file in files if file.suffix == ".c"])
sys.exit("\n".join(found) or 0)

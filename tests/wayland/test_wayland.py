"""The window under a Wayland compositor, with a pointer, a touchpad and a keyboard."""
import json
import os
import re
import subprocess
import time
from pathlib import Path

import pyatspi
import tap
from devices import Devices
from driver import Window, wait


def windows(node=None):
    node = node or json.loads(subprocess.check_output(["swaymsg", "-t", "get_tree"]))
    inner = [w for child in node["nodes"] + node["floating_nodes"] for w in windows(child)]
    return inner + [node] if node.get("pid") else inner


class WaylandWindow(Window):
    def is_on_screen(self):
        return any(w["pid"] == self.process.pid for w in windows())

    def centre(self, node, across=0.5):
        box = node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        return int(box.x + across * box.width), int(box.y + box.height / 2)

    def time_at(self, key):
        """Where the keyboard's cursor reads the plot, at its left or right end."""
        before = self.description()
        devices.press(key)
        wait(lambda: self.description() != before, "a reading", self.description)
        return float(re.search(r"Time \(days\) ([\d.]+)", self.description())[1])


def test_drag_scroll_copy_and_export():
    with WaylandWindow("--step", "0.1") as window:
        assert windows()[0]["app_id"] == "io.github.brote.Brote"
        slider = window.find("slider", "Transmission rate")
        devices.drag(window.centre(slider, 0.3), window.centre(slider, 1.2))
        window.expect("R₀: 20;")

        devices.move(*window.centre(window.find("image", "Plot")))
        devices.scroll_with_fingers(-4, 6)
        window.find("button", "Reset Zoom")
        devices.press("g", "ctrl")
        first = window.time_at("Home")
        assert 1.05 < 100 / (window.time_at("End") - first) < 1.25

        devices.press("c", "ctrl", "shift")
        wait(lambda: subprocess.run(["wl-paste", "--type", "image/png"], capture_output=True).stdout.startswith(b"\x89PNG"), "the picture")

        subprocess.run(["wl-copy", os.path.abspath("a.png")], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        devices.press("e", "ctrl")
        window.press("Save")
        window.find("text", "Name")
        wait(lambda: len(windows()) == 2 and windows()[-1]["focused"], "the chooser")
        time.sleep(0.5)
        devices.press("a", "ctrl")
        devices.press("v", "ctrl")
        time.sleep(0.7)
        devices.press("Return")
        wait(Path("a.png").exists, "the file", window.survey)


def test_a_file_is_dropped_whichever_action_is_offered():
    with WaylandWindow() as window:
        for action, beta in (("copy", 0.2), ("move", 0.3)):
            file = Path(f"{action}.brote").absolute()
            file.write_text(f"[brote]\nformat=1\n[model]\nbuilt-in=sir\n[values]\nbeta={beta}\n")
            source = subprocess.Popen([os.environ["DRAG_SOURCE"], file, action])
            try:
                box = wait(lambda: [w["rect"] for w in windows() if w["pid"] == source.pid], "the source")[0]
                devices.drag((box["x"] + box["width"] // 2, box["y"] + box["height"] * 2 // 3), (1300, 300))
                window.expect(f"R₀: {beta * 10:g};")
                time.sleep(0.5)
                assert file.exists()
            finally:
                source.kill()
                source.wait()


devices = Devices()
tap.main(globals())

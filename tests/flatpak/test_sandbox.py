"""The installed Flatpak, which sees no file but those that the portal hands it."""
import subprocess
from pathlib import Path

import pyatspi
import tap
from driver import Window, wait, xdotool

ROWS = "day,in_bed\n1,3\n2,8\n3,26\n4,76\n5,225\n6,298\n"


class Sandboxed(Window):
    """Its process has another number inside, and the file chooser is the portal's."""

    def is_on_screen(self):
        return bool(xdotool("search", "--onlyvisible", "--name", "Brote"))

    def applications(self):
        return [a for a in pyatspi.Registry.getDesktop(0) if a and a.name == "brote"]


def test_it_sees_no_files():
    Path("secret").write_text("")
    seen = subprocess.run(["flatpak", "run", "--user", "--command=test", "io.github.brote.Brote", "-e", Path("secret").absolute()])
    assert seen.returncode == 1


def test_open_reload_save_and_export_through_the_portal():
    Path("school.csv").write_text(ROWS)
    with Sandboxed("--set", "N=763", "--set", "I=1") as window:
        window.key("ctrl+o")
        window.choose_file("Open", "school.csv")
        window.find("button", "Change…")
        window.await_window("Brote")
        window.key("ctrl+4", "ctrl+f")
        window.expect("on 6 points")
        Path("school.csv").write_text(ROWS + "7,258\n8,233\n")
        window.press("Reload and Fit Again")
        window.expect("on 8 points")

        window.key("ctrl+s")
        window.choose_file("Save Scenario", "fit.brote")
        wait(lambda: Path("fit.brote").exists() and "258;233" in Path("fit.brote").read_text(), "the scenario", window.survey)
        window.slide("Transmission rate", 1.25)
        window.await_window("fit.brote")
        window.key("ctrl+s")
        wait(lambda: "beta=1.25" in Path("fit.brote").read_text(), "the second saving", window.survey)

        window.key("ctrl+e")
        window.press("Save")
        window.find("button", "Export")
        wait(lambda: not window.nodes("button", "Save"), "the sheet to close")
        window.choose_file("Export", "figure.png")
        wait(lambda: Path("figure.png").exists() and b"pHYs" in Path("figure.png").read_bytes(), "the picture", window.survey)


def test_spanish_on_an_english_system():
    with Sandboxed(LANGUAGE="es", LC_ALL="", LANG="en_US.UTF-8") as window:
        window.find("slider", "Tasa de transmisión")


tap.main(globals())

"""Work is not lost, and the editor's text is what runs."""
import os
import subprocess
from pathlib import Path

import tap
from driver import Window, wait, xdotool

SIR = "[brote]\nformat=1\n[model]\nbuilt-in=sir\n"


def open_editor(window):
    window.key("ctrl+m")
    window.await_window("Edit Model")


def model_text(window):
    text = window.find("text", "Text of the model").queryText()
    return text.getText(0, text.characterCount)


def answer(window, question, key):
    window.find("label", question)
    window.await_window("")
    window.key(key)


def test_text_with_a_mistake_survives_a_kill_and_discarding_is_clean():
    with Window() as window:
        open_editor(window)
        window.key("ctrl+End")
        xdotool("type", "I -> D : delta * I")
        xdotool("key", "Escape")  # within the pause
        window.find("label", "The model’s text has a mistake")
        wait(lambda: any("delta * I" in copy.read_text() for copy in Path("brote/recovery").glob("*.brote")), "the copy")
    with Window() as window:
        open_editor(window)
        window.find("button", "Add “delta”")
        window.key("Escape")
        window.await_window("Brote")
        window.key("ctrl+w")
        answer(window, "Save Changes?", "alt+d")
        assert window.process.wait(60) == 0


def test_a_pin_is_not_dropped_without_a_question():
    with Window() as window:
        window.key("ctrl+d", "ctrl+n")
        window.find("label", "Save Changes?")


def test_one_file_has_one_window_and_a_change_to_it_is_noticed():
    file = Path("a.brote")
    file.write_text(SIR)
    with Window("a.brote") as window:
        second = subprocess.run([os.environ["BROTE"], "a.brote"], capture_output=True, text=True, timeout=60,
                                env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "en"})
        assert "already open" in second.stderr
        window.slide("Transmission rate", 0.7)
        file.write_text(SIR + "# theirs\n")
        window.key("ctrl+s")
        window.find("label", "The File Has Changed")
        assert "theirs" in file.read_text()
        window.press("Replace")
        wait(lambda: "beta=0.7" in file.read_text(), "the new file")


def test_an_export_does_not_replace_the_data():
    rows = "day,in_bed\n1,3\n2,8\n3,26\n4,76\n"
    Path("mine.csv").write_text(rows)
    with Window("--data", "mine.csv") as window:
        window.key("ctrl+shift+e")
        window.press("Save")
        window.await_window("Export")
        wait(lambda: window.nodes("button", "Cancel"), "the chooser")
        window.choose_file("Export", "mine.csv")
        window.press("Replace")
        window.find("label", "Nothing was saved")
        assert Path("mine.csv").read_text() == rows


def test_the_text_and_the_sliders_follow_each_other():
    with Window("--set", "gamma=0.2") as window:
        open_editor(window)
        assert "gamma = 0.2\n" in model_text(window)
        window.key("ctrl+End")
        window.slide("Transmission rate", 0.75)
        wait(lambda: "beta = 0.75\n" in model_text(window), "the text to follow")
        xdotool("type", "R = 7")
        wait(lambda: model_text(window).endswith("\nR = 7"), "typing at the end")
        window.key("ctrl+a")
        xdotool("type", "I = 1\rbeta = 0.5\rgamma = 0.1\rS -> I : beta * S * I / N\rI -> R : gamma * I")
        window.expect("R₀: 5;")


tap.main(globals())

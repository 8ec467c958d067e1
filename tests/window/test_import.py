"""The import sheet: pointing at cells, answering its question, and choosing a region."""
from pathlib import Path

import tap
from driver import Window


def test_pointing_at_cells():
    Path("a.csv").write_text("day,cases,ward\n" + "".join(f"{day},{day * 2},{day % 2 or ''}\n" for day in range(1, 31)))
    with Window("a.csv") as window:
        window.find("label", "30 points")
        window.await_window("a.csv")
        window.click(window.find("table", "Cells of the file"))  # its middle is in the last column
        window.find("menu item", "These Are the Counts")
        window.key("Return")
        window.find("label", "15 points")
        window.key("Page_Up", "Return")
        window.find("menu item", "There Is No Header")
        window.key("Up", "Return")
        window.find("combo box", "3")  # the columns now have numbers for names


def test_a_question_and_its_answer():
    Path("a.csv").write_text("date,place,level,cases\n2020-04-01,Pine,county,1\n2020-04-02,Pine,county,2\n" + "".join(
        f"2020-04-0{day},Oakby,{level},{day}\n" for day in (1, 2, 3) for level in ("county", "borough")))
    with Window("a.csv") as window:
        window.press("Only “borough”")
        window.find("label", "3 points")


def test_dates_can_be_typed_after_choosing_regions():
    Path("a.csv").write_text("Country,3/1/20,3/2/20,3/13/20\nChile,1,2,3\nPerú,,5,9\nSpain,4,5,6\n")
    with Window("a.csv") as window:
        window.await_window("a.csv")
        for region, until, points in [("peru", "2020-03-02", "1 point"), ("spa", "2020-03-13", "3 points")]:
            window.click(window.find("combo box", "Region"))
            window.key(*region, "Return")
            window.enter("Until", until)
            window.find("label", points)


tap.main(globals())

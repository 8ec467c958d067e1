"""No command destroys a file that it reads, and the stated number of series is taken."""
from pathlib import Path

import tap
from command import run

CASES = "day,cases\n0,10\n1,15\n2,22\n3,33\n4,49\n5,72\n"


def refused(line, out, victim):
    before = Path(victim).read_bytes()
    message = run(f"{line} --out {out}", 1).stderr
    assert f"“{out}” would overwrite the input" in message and f"{victim}”" in message, message
    assert Path(victim).read_bytes() == before


def test_case_data_are_spared():
    Path("mine.csv").write_text(CASES)
    Path("other.csv").write_text(CASES)
    Path("soft.brote").symlink_to("mine.csv")
    Path("hard.html").hardlink_to("mine.csv")
    refused("plot --data mine.csv", "mine.csv", "mine.csv")
    refused("fit --data mine.csv", "soft.brote", "mine.csv")
    refused("report --data mine.csv", "hard.html", "mine.csv")
    run("export --data mine.csv --out study.brote")
    refused("plot study.brote", "mine.csv", "mine.csv")
    refused("plot study.brote --data other.csv", "mine.csv", "mine.csv")
    run("plot study.brote --out other.csv")


def test_models_and_scenarios_are_only_updated():
    Path("cases.csv").write_text(CASES)
    run("export --out m.model")
    run("export --data cases.csv --out a.brote")
    Path("m.py").symlink_to("m.model")
    Path("a.model").symlink_to("a.brote")
    refused("export --model m.model", "m.py", "m.model")
    refused("export a.brote", "a.model", "a.brote")
    run("export --model m.model --out m.model")
    run("export a.brote --end 77 --out a.brote")
    run("fit a.brote --fit beta --out a.brote")
    assert "end=77\n" in Path("a.brote").read_text() and "[fit]" in Path("a.brote").read_text()


def test_sixteen_series():
    Path("wide.csv").write_text("day," + ",".join(f"c{i}" for i in range(17)) + "\n"
                                + "".join(f"{day}" + f",{day + 2}" * 17 + "\n" for day in range(5)))
    sixteen = "--data wide.csv " + " ".join(f"--observe I=c{i}" for i in range(16))
    run(f"export {sixteen} --out many.brote")
    run("export many.brote --out again.brote")
    assert "[series 16]" in Path("again.brote").read_text()
    for one_more in "--observe R=c16", "--series c16":
        assert "At most 16 series" in run(f"summary {sixteen} {one_more}", 1).stderr


def test_a_column_to_subtract_is_never_ignored():
    Path("cases.csv").write_text(CASES)
    assert "--series" in run("summary --data cases.csv --observe I=cases --minus cases", 2).stderr


tap.main(globals())

"""Groups, events and outputs in scripts, LaTeX, figures and measures."""
import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import tap
from command import close, rows, run

EVERYTHING = """group a = young, old
S[a] = 600, 400
I[a] = 5, 0
R0 = 3
gamma = 1 / 5
beta = R0 * gamma
k = 1
w[a] = 1, 0.5
lambda = k * beta * if(mod(t, 7) < 5 or t > 20, 1, 0.5) * sum(b in a, I[b]) / N
S[a] -> I[a] : w[a] * lambda * S[a]
I[a] -> R[a] : gamma * I[a]
at 2.5 every 10 : S[old] -> R[old] : 0.1 * S[old]
when I[young] > 30 : k = 0.2
when I[young] < 20 : k = 1
output cases = sum(b in a, w[b] * lambda * S[b])
"""


def test_scripts_follow_every_form():
    Path("all.model").write_text(EVERYTHING)
    for scenario in ["--model all.model --end 30 --step 1.2 --change beta=3.3:9:0.9 --hold gamma=20:25:0.3",
                     "--model ages --end 60 --step 2 --vaccinate 5:20:500 --vaccinate S[old]=0:50:900 --change C[child]=9:30:0.5",
                     "--model hospital --end 100 --step 2"]:
        ours = rows(f"simulate {scenario} --method reference")
        people = sum(map(float, ours[0].values()))
        for ending, interpreter in [("py", sys.executable), ("R", "Rscript")]:
            run(f"export {scenario} --out a.{ending}")
            theirs = csv.DictReader(io.StringIO(subprocess.check_output([interpreter, f"a.{ending}"], text=True, timeout=60)))
            for one, other in zip(ours, theirs, strict=True):
                assert all(abs(float(one[k]) - float(other[k])) < 1e-7 * people for k in one), (scenario, ending, one, other)


def latex(model):
    run(f"export --model {model} --out a.tex")
    return [line.replace("\\mathrm", "").replace("\\,", "").replace(" ", "").rstrip("\\")
            for line in Path("a.tex").read_text().splitlines()[1:-1]]


def test_equations_are_written_once_with_an_index():
    assert len(latex("ages")) == 5
    Path("a.model").write_text("group k = 1..6\nN = 100\nI[1] = 1\nb = 1\nS -> I[1] : b * S * sum(j in k, I[j]) / N\n"
                               "I[k] -> I[k + 1] : k * I[k]\nI[6] -> R : I[6]\n")
    first, middle, last = latex("a.model")[1:4]
    assert first.endswith("\\frac{bS\\sum_{j}I_{j}}{N}-1I_{1}"), first
    assert "=\\left(k-1\\right)I_{k-1}-kI_{k}\\quad\\left(k=2,\\dots,5\\right)" in middle, middle
    assert last.endswith("=5I_{5}-I_{6}"), last


def test_the_plot_shows_totals_unless_split():
    for option in ("", "--split"):
        run(f"plot --model ages --view band --vary beta=0.029:0.031 --end 10 --out a.csv {option}")
        names = {row[0] for row in csv.reader(Path("a.csv").open())}
        assert ("I[old]" in names, "I" in names) == (bool(option), not option), names


def test_results_of_outputs_and_totals_match_single_runs():
    for model, name, value in (("hospital", "admissions", lambda row: float(row["admissions"])),
                               ("ages", "D", lambda row: sum(float(row[k]) for k in row if k.startswith("D[")))):
        common = f"--model {model} --change gamma=20.2:40:1.1"
        swept = rows(f"sweep {common} --vary gamma=0.2:0.2:1 --output max:{name} --output final:{name}")[0]
        single = rows(f"simulate {common}")
        close(swept[f"max:{name}"], max(map(value, single)))
        close(swept[f"final:{name}"], value(single[-1]), 1e-7)


def test_capacity_applies_to_the_hospital():
    summary = json.loads(run("summary --model hospital --hospital H --icu-beds 400").stdout)
    close(summary["icu_peak"], max(float(row["H"]) for row in rows("simulate --model hospital")))


def test_a_campaign_for_all_groups_shares_by_size():
    last = rows("simulate --model ages --set I[child]=0 --vaccinate 0:10:1000 --end 10")[-1]
    for member, share in (("child", 0.2), ("adult", 0.6), ("old", 0.2)):
        close(last[f"R[{member}]"], 10000 * share)


tap.main(globals())

"""brote-cli as a script sees it: names, formats and exit statuses are a promise."""
import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import tap
from command import close, rows, run

STUDY = "--set N=228006 --set I=1 --set R=1 --set beta=0.5 --set gamma=0.1 --end 86 --step 1"


def test_simulate():
    table = rows(f"simulate {STUDY} --method euler")
    assert len(table) == 87 and list(table[0].items()) == [("t", "0"), ("S", "228004"), ("I", "1"), ("R", "1")]
    close(table[86]["R"], 225495.782488)


def test_summary():
    figures = json.loads(run(f"summary {STUDY} --method reference").stdout)
    close(figures["peak"], 109011.899869)
    close(figures["peak_time"], 34.7416681944, 1e-7)
    close(figures["icu_peak"], 0.05 * 109011.899869)
    close(figures["final"]["R"], 225155.981455)
    assert figures["reading"] == {"susceptible": ["S"], "infected": ["I"], "immune": ["R"], "apart": [], "prevalence": ["I"]}
    si = json.loads(run("summary --model si").stdout)
    assert si["r0"] is None and "nobody stops being infectious" in si["why_null"]["r0"]


def test_error():
    close(max(float(row["I"]) for row in rows(f"error {STUDY} --method euler")), 59445.9020999)
    Path("a.csv").write_text("day,cases\n0,2\n1,2.8\n")
    assert [round(float(row["I"]), 4) for row in rows(f"error {STUDY} --method euler --data a.csv --relative")] == [0.5, 0.5]


def test_numbers_ignore_the_locale():
    spanish = run("simulate --set beta=5.5 --step 1.5 --method euler", LC_ALL="es_ES.UTF-8", LANGUAGE="")
    assert spanish.stdout == run("simulate --set beta=5.5 --step 1.5 --method euler").stdout
    assert "warning: negative: " in spanish.stderr and "1,5 días" in spanish.stderr


def test_a_language_without_its_locale():
    assert "población" in run("simulate --set I=1e9", 1, LC_ALL="C", LANGUAGE="es").stderr


def test_refusals():
    for line, status, word in [
        ("simulate --set beta=-1", 1, "beta"), ("simulate --set beta=nan", 1, "beta"), ("simulate --set beta=", 1, "beta"),
        ("simulate --set N=10 --set I=50", 1, "population"), ("simulate --set N=10 --set S=3 --set I=1", 1, "population"),
        ("simulate --step 1e-9", 1, "10 million"), ("simulate --set gama=1", 1, "gama"), ("simulate --model nope", 1, "nope"),
        ("simulate --vaccinate 9:3:1", 1, "9:3:1"), ("simulate --change I=1:2:3", 1, "parameter"), ("simulate --growth 0.1", 1, "growth"),
        ("cases absent.csv", 1, "absent.csv"), ("plot --out absent/a.png", 1, "absent"), ("plot --out a.gif", 2, "a.gif"),
        ("simulate --method rk5", 2, "rk5"), ("simulate --nope", 2, "nope"), ("nope", 2, "nope"), ("simulate --set beta", 2, "NAME=VALUE"),
    ]:
        done = run(line, status)
        assert word in done.stderr and not done.stdout, (line, done.stderr)


def test_plot_formats():
    for ending, magic in [("png", b"\x89PNG"), ("svg", b"<svg"), ("pdf", b"%PDF"), ("csv", b"t,S,I,R")]:
        run(f"plot --caption --out a.{ending}")
        assert magic in Path(f"a.{ending}").read_bytes()[:200]


def test_a_report_keeps_text_as_text():
    Path("a.brote").write_text("[brote]\nformat=1\n[text]\ntitle=<script>&\ncredit=Our \"data\"\n[model]\nbuilt-in=sir\n")
    run("report a.brote --out a.html")
    page = Path("a.html").read_text()
    assert "<h1>&lt;script&gt;&amp;</h1>" in page and "<script" not in page and "http" not in page
    assert page.count("<img") == 2 and "Our &quot;data&quot;" in page and "47,810" in page


def test_cases_and_fit():
    Path("a.csv").write_text("fecha;casos\n1/3/2020;4\n2/3/2020;x1\n3/3/2020;9,5\n")
    done = run("cases a.csv")
    assert done.stdout == "time,value\n2020-03-01,4\n2020-03-03,9.5\n"
    assert "warning: date-order: " in done.stderr and "warning: skipped-rows: " in done.stderr
    fit = json.loads(run("fit --lesson boarding-school --fit beta,gamma --out fitted.brote").stdout)
    close(fit["sse"], 4121.94148277, 1e-8)
    assert fit["r0"]["low"] < fit["r0"]["value"] < fit["r0"]["high"] and fit["growth_rate"]["low"] > 1
    close(json.loads(run("summary fitted.brote").stdout)["r0"], fit["r0"]["value"])


def test_converge_sweep_and_sensitivity():
    table = rows(f"converge {STUDY} --method rk4 --halvings 3")
    assert [row["evaluations"] for row in table] == ["344", "688", "1376", "2752"] and table[0]["order"] == ""
    table = rows(f"sweep {STUDY} --step 0.5 --vary beta=0.2:1:5 --vary gamma=0.1:0.3:8000")
    assert len(table) == 40000 and (table[16000]["beta"], table[16000]["gamma"], table[16000]["peak_time"]) == ("0.6", "0.1", "28.5")
    close(table[16000]["peak"], 121810.226785)
    assert (table[-1]["beta"], table[-1]["gamma"]) == ("1", "0.3")
    assert "100 million" in run("sweep --vary beta=0:1:10001 --vary gamma=0:1:10000", 1).stderr
    gamma = json.loads(run(f"sensitivity {STUDY} --end 200 --vary beta=0.3:0.7 --vary gamma=0.05:0.2").stdout)["parameters"]["gamma"]
    close(gamma["first_order"], 0.703718, 0.03)
    assert gamma["prcc"] < -0.9 and gamma["elasticity"] < 0


def test_stochastic():
    line = "stochastic --lesson chance --runs 300 --seed 7"
    assert run(f"{line} --threads 1").stdout == run(f"{line} --threads 3").stdout != run(f"{line} --seed 8").stdout
    assert list(rows(line)[0]) == ["run", "peak", "peak_time", "infections"]
    assert "whole people" in run("stochastic --set I=0.5", 1).stderr


def test_scripts_give_brotes_numbers():
    Path("odd.model").write_text("in = 5\nlambda = 0.4\nc = 3\naño = 2\nS -> in : lambda * S * in / N * (1 + -cos(t)^2 / año)\n"
                                 "in -> R : min(in, 90) / (c - -1) - 2^-9 * (in - (in - in))\n")
    for scenario in ["--lesson flu-vaccine", "--model odd.model --change lambda=10.2:30:0.5", "--model dengue",
                     "--model sirs --vaccinate 3:80:5000 --change beta=0.3:9:2 --change beta=5:400:0.9 --end 100 --step 0.1"]:
        ours = rows(f"simulate {scenario} --method reference")
        people = sum(map(float, ours[0].values()))
        for ending, interpreter in [("py", sys.executable), ("R", "Rscript")]:
            run(f"export {scenario} --out a.{ending}")
            theirs = list(csv.DictReader(io.StringIO(subprocess.check_output([interpreter, f"a.{ending}"], text=True, timeout=20))))
            assert len(theirs) == len(ours)
            for one, other in zip(ours, theirs):
                assert all(abs(float(one[k]) - float(other[k])) < 1e-8 * people for k in one), (scenario, ending, one, other)


def test_latex_and_faults():
    run("export --model sir --out a.tex")
    assert "\\frac{\\mathrm{d}S}{\\mathrm{d}t} & = -\\frac{\\beta \\,S\\,I}{N}" in Path("a.tex").read_text()
    Path("a.model").write_text("I = 1\nk = 5\nS -> I : 1 / (k - t)")
    assert "S → I divides by zero at t = 5" in run("simulate --model a.model --method euler").stderr
    assert "S → I divides by zero at t = 0" in run("simulate --model a.model --set k=0", 1).stderr


def test_help_and_version():
    assert "simulate" in run("--help").stdout and "--step" in run("simulate --help").stdout
    assert run("--version").stdout.startswith("brote-cli ")


tap.main(globals())

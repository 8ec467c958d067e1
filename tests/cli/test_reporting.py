"""Flows, shares, delays, weekdays and dates in a fit. The data are SciPy's solutions."""
import csv
import datetime
import json
from pathlib import Path

import numpy
from command import close, run
from scipy.integrate import solve_ivp
from scipy.stats import gamma
from tap import main

SIRD = "--model sird --set N=1e6 --set I=20 --set gamma=0.2 "
DAYS = numpy.arange(1, 101)


def totals(beta=lambda t: 0.4):
    """The infections and the deaths up to any times."""
    def slopes(t, y):
        new = beta(t) * y[0] * y[1] / 1e6
        return [-new, new - 0.204 * y[1], new, 0.004 * y[1]]

    curve = solve_ivp(slopes, (0, 101), [1e6 - 20, 20, 0, 0], "DOP853", dense_output=True, rtol=1e-11, atol=1e-11).sol
    return lambda times: curve(numpy.maximum(times, 0))[2:]


def daily(total):
    return total(DAYS) - total(DAYS - 1)


def fit(line, first=None, **columns):
    times = [first + datetime.timedelta(int(day) - 1) for day in DAYS] if first else DAYS
    lines = [",".join(map(str, row)) for row in [("time", *columns), *zip(times, *columns.values())]]
    Path("data.csv").write_text("\n".join(lines) + "\n")
    return json.loads(run(f"fit {SIRD} --data data.csv {line}").stdout)


def test_cases_and_deaths_fit_together_each_with_its_own_delay():
    total = totals()
    lags = numpy.arange(0.01, 80, 0.02)
    weights = 0.02 * gamma.pdf(lags, 9, scale=12 / 9)  # a mean of 12 and an SD of 4
    deaths = numpy.diff([weights @ total(day - lags)[1] for day in range(101)])
    cases = 0.3 * daily(lambda t: total(t - 4.5))[0]
    found = fit("--observe new=cases --observe 'I->D=deaths' --delay 1 --delay 5:4 --loss poisson "
                "--fit beta,delta,reported,delay,delay2", cases=cases, deaths=deaths)["estimates"]
    for name, truth in dict(beta=0.4, delta=0.004, reported=0.3, delay=4.5, delay2=12).items():
        close(found[name]["value"], truth, 2e-3)
        assert found[name]["low"] < truth < found[name]["high"]


def test_both_dates_of_a_measure_are_found():
    cases = daily(totals(lambda t: 0.15 if 27.5 <= t < 58 else 0.4))[0]
    found = fit("--set delta=0.004 --observe new --change beta=70:80:0.9 --loss poisson "
                "--fit beta,measure1,measure1_from,measure1_to", cases=cases)["estimates"]
    for name, truth in dict(beta=0.4, measure1=0.375, measure1_from=27.5, measure1_to=58).items():
        close(found[name]["value"], truth, 1e-3)


def test_weekdays_follow_the_calendar():
    pattern = numpy.array([1.4, 1.2, 1.1, 1.1, 1.1, 0.7, 0.4])
    thursday = datetime.date(2021, 4, 1)
    cases = daily(totals())[0] * pattern[(DAYS + 2) % 7]
    line = "--set delta=0.004 --observe new --offset 1 --fit beta"
    found = fit(line + " --weekdays", thursday, cases=cases)
    assert numpy.allclose(found["weekdays"], pattern, atol=0.02), found["weekdays"]
    assert found["rmse"] < fit(line, thursday, cases=cases)["rmse"] / 10


def test_a_smooth_change_is_saved_and_can_come_earlier():
    def beta(t):
        return 0.27 - 0.13 * numpy.tanh((t - 40) / 8)

    found = fit("--set delta=0.004 --observe new --smooth beta --loss poisson --out a.brote", cases=daily(totals(beta))[0])
    assert [point["time"] for point in found["rt"]] == list(DAYS)
    close(found["rt"][19]["value"], beta(19.5) / 0.204, 0.02)
    for shift in (0, -7):
        infections = json.loads(run(f"summary a.brote --shift {shift}").stdout)["infections"]
        close(infections, totals(lambda t: beta(t - shift))(100)[0], 0.03)
    run("plot a.brote --view data --out a.csv")
    assert all(abs(float(row["Model"]) / float(row["Data"]) - 1) < 0.05 for row in csv.DictReader(Path("a.csv").read_text().splitlines()))


def test_refusals_name_their_cause():
    Path("few.csv").write_text("day,cases\n" + "".join(f"{day},{day * day}\n" for day in range(1, 9)))
    Path("none.csv").write_text("day,cases\n" + "".join(f"{day},0\n" for day in range(1, 40)))
    for line, status, words in [("few.csv --observe new --smooth beta", 1, "at least 12 data points"),
                                ("none.csv --observe new --smooth beta", 1, "no cases"),
                                ("few.csv --observe new --weekdays", 1, "13 days"),
                                ("few.csv --smooth N", 1, "Only a parameter"),
                                ("few.csv --observe 'S->R'", 1, "S->I, I->R"),
                                ("few.csv --reported 25", 1, "at most 1"),
                                ("few.csv --delay -1", 1, "between 0"),
                                ("few.csv --delay 1 --delay 2", 2, "once for each series"),
                                ("few.csv --shift 7", 2, "fit --smooth")]:
        assert words in run(f"fit --data {line}", status).stderr, line


main(globals())

#!/usr/bin/env python3
"""tests/bench/forecasts.py FOLDER [--smooth] [--shift DAYS]: how well 14-day forecasts hold on real series.

FOLDER has the publishers' files under the names below. Each series is fitted on the weeks before a
cut-off, and the forecast is compared with the reports of the next 14 days.
"""
import argparse
import csv
import datetime
import os
import statistics
import subprocess
import sys
import tempfile

AHEAD, FITTED = 14, 56  # days
# File, how to read it, population, first cut-off, days between cut-offs, and their number.
SERIES = [
    ("owid-full-data-long.csv", "--where location=Italy --series new_cases", 60e6, "2020-03-22", 21, 8),
    ("owid-full-data-long.csv", "--where location=Colombia --series new_cases", 50e6, "2020-04-12", 21, 7),
    ("italy-dpc-nazionale.csv", "--series nuovi_positivi", 60e6, "2020-10-15", 60, 12),
    ("owid-full-data-long.csv", "--where location=Mexico --series new_cases", 129e6, "2020-04-12", 28, 5),
    ("owid-full-data-long.csv", "--where location=Spain --series new_cases", 47e6, "2020-03-22", 28, 6),
    ("colombia-zika-girardot-2015.csv", "", 102e3, "2015-11-15", 14, 4),
]


def brote(*arguments: str) -> str:
    program = os.environ.get("BROTE_CLI", "build/brote-cli")
    return subprocess.run([program, *arguments], check=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True, env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "en"}).stdout


def forecast(reading: list[str], cut: datetime.date, smooth: bool) -> list[dict[str, str]]:
    """The rows of the Data page's table."""
    with tempfile.TemporaryDirectory() as folder:
        brote("fit", *reading, "--observe", "new", "--offset", "1", "--set", "gamma=0.2", "--loss", "negbin",
              *(["--smooth", "beta", "--fit", "I"] if smooth else ["--fit", "beta,I"]),
              "--from", str(cut - datetime.timedelta(FITTED)), "--until", str(cut),
              "--to", str(cut + datetime.timedelta(AHEAD)), "--out", f"{folder}/fit.brote")
        brote("plot", f"{folder}/fit.brote", "--view", "data", "--out", f"{folder}/fit.csv")
        with open(f"{folder}/fit.csv") as file:
            return list(csv.DictReader(file))


def score(rows: list[dict[str, str]], cut: datetime.date) -> list[tuple[bool, float, float, float]]:
    """For each later report: whether the band holds it, the band's top over the forecast, and the errors
    of the forecast and of repeating the last week, over the mean of the later reports."""
    days = {(datetime.date.fromisoformat(row["Date"]) - cut).days: row for row in rows}
    later = {day: row for day, row in days.items() if day > 0}
    size = max(statistics.mean(float(row["Data"]) for row in later.values()), 1)
    last_week = {day % 7: float(row["Data"]) for day, row in days.items() if -7 < day <= 0}
    usual = statistics.mean(last_week.values())
    scores = []
    for day, row in later.items():
        data, model, low, high = (float(row[key]) for key in ("Data", "Model", "Forecast, 2.5 %", "Forecast, 97.5 %"))
        scores.append((low <= data <= high, high / max(model, 1), abs(data - model) / size,
                       abs(data - last_week.get(day % 7, usual)) / size))
    return scores


def show(name: str, cuts: int, scores: list[tuple[bool, float, float, float]]) -> None:
    held, tops, errors, naive = zip(*scores)
    print(f"| {name} | {cuts} | {statistics.mean(held):.0%} of {len(held)} | {statistics.median(tops):.1f} "
          f"| {statistics.median(errors):.0%} | {statistics.median(naive):.0%} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--smooth", action="store_true", help="let β change smoothly")
    parser.add_argument("--shift", type=int, default=0, help="move every cut-off by this many days")
    options = parser.parse_args()
    print("| Series | Cut-offs | In the band | Top over forecast | Median error | Of repeating the week |")
    everything = []
    for name, how, population, first, apart, count in SERIES:
        reading = ["--data", os.path.join(options.folder, name), "--set", f"N={population}",
                   *how.split()]
        scores = []
        for k in range(count):
            cut = datetime.date.fromisoformat(first) + datetime.timedelta(k * apart + options.shift)
            try:
                scores += score(forecast(reading, cut, options.smooth), cut)
            except subprocess.CalledProcessError as failure:
                sys.exit(f"{name}, {cut}: {failure.stderr}")
        show(f"{name} {how}", count, scores)
        everything += scores
    show("All", sum(series[-1] for series in SERIES), everything)


if __name__ == "__main__":
    main()

"""Times Brote beside its peers, in one run, and prints the ratios. See docs/performance.md."""
import datetime
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy
from scipy.integrate import odeint

matplotlib.use("Agg")
N = 228006.0


def median_seconds(work: Callable[[int], object], rounds: int) -> float:
    work(0)
    seconds = []
    for k in range(rounds):
        start = time.perf_counter()
        work(k)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def timing(*arguments: str) -> float:
    return float(subprocess.check_output(["build/tests/timings", *arguments]))


def report(what: str, ours: float, peer: str, theirs: float) -> None:
    print(f"{what:<44} {1e3 * ours:9.3f} ms   {peer:<22} {1e3 * theirs:9.3f} ms   {theirs / ours:6.2f}×", flush=True)


def sir(y: Any, _: float, beta: float, gamma: float, n: float) -> list[float]:
    infections, recoveries = beta * y[0] * y[1] / n, gamma * y[1]
    return [-infections, infections - recoveries, recoveries]


def picture() -> None:
    from matplotlib import pyplot

    days = numpy.arange(87.0)
    figure, axes = pyplot.subplots(figsize=(10, 7), dpi=100)
    lines = [axes.plot(days, days * N / 86, style, label=name)[0] for style in ("-", "--", ":") for name in "SIR"]
    axes.set(xlabel="Time (days)", ylabel="People")
    axes.grid()
    axes.legend(loc="right")

    def redraw(k: int) -> None:
        curves = odeint(sir, [N - 2, 1, 1], days, args=(0.4 + 0.001 * k, 0.1, N))
        for i, line in enumerate(lines):
            line.set_ydata(curves[:, i % 3])
        figure.canvas.draw()

    report("Slider to picture", timing("picture"), "odeint + matplotlib", median_seconds(redraw, 100))


def fit() -> None:
    from scipy.optimize import least_squares

    in_bed = numpy.array([3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4])

    def residuals(x: Any) -> Any:
        return odeint(sir, [762, 1, 0], numpy.arange(15.0), args=(*x, 763.0))[1:, 1] - in_bed

    scipy = median_seconds(lambda _: least_squares(residuals, [1.5, 0.5]), 50)
    report("One local fit", timing("local-fit", "1"), "least_squares", scipy)
    report("Whole fit with intervals", timing("whole-fit"), "one least_squares", scipy)


def process(*command: str) -> tuple[float, float]:
    """Seconds and peak megabytes. GNU time starts it, so that this process's memory is not counted."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1000


def case_list() -> None:
    import pandas

    days = [datetime.date(2020, 3, 1) + datetime.timedelta(k) for k in range(700)]
    dates = [f"{day.day}/{day.month}/{day.year} 0:00:00" for day in days]
    for rows in (1_000_000, 10_000_000):
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "list.csv")
            with open(path, "w", encoding="utf-8") as file:
                file.write("id,notified,code,region,town,age,sex,origin,place,state,onset,diagnosed,recovered\n")
                for k in range(rows):
                    day = dates[k * 7 % 700]
                    file.write(f"{k},{day},11001,BOGOTÁ,BOGOTÁ,{k % 90},F,Comunitaria,Casa,Leve,{day},{day},{day}\n")
            runs = [process("build/brote-cli", "cases", path, "--time", "notified", "--count") for _ in range(3)]
            theirs = median_seconds(lambda _: pandas.read_csv(path, usecols=["notified"])["notified"].value_counts(), 3)
            seconds, megabytes = sorted(runs)[1]
            report(f"List of {rows:,} cases ({megabytes:.0f} MB)", seconds, "pandas", theirs)


BENCHMARKS = [picture, fit, case_list]

if __name__ == "__main__":
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            benchmark()

"""Times Brote beside its peers, in one run, and prints the ratios. See docs/performance.md."""
import statistics
import subprocess
import sys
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


BENCHMARKS = [picture]

if __name__ == "__main__":
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            benchmark()

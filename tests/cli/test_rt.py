"""R(t) from the counts alone."""
import math
import tempfile

import tap
from command import close, rows, run

COUNTS = [2, 1, 0, 4, 3, 7, 6, 12, 9, 18, 25, 21, 34, 40, 38, 52, 47, 44, 39, 41, 30, 22, 25, 14, 9, 11, 4, 2, 0, 1]
# EpiEstim 2.2's estimate_R(COUNTS * factor, method = "parametric_si"):
# serial interval, window, factor, t_end, mean, and the quantiles 0.025 and 0.975.
AGREED = [
    ("2.6:1.5", 7, 1, 8, 2.324066798, 1.609483819, 3.167858162),
    ("2.6:1.5", 7, 1, 19, 1.255627417, 1.116416388, 1.402899333),
    ("2.6:1.5", 7, 1, 30, 0.390675391, 0.2815644585, 0.5173763463),
    ("2.6:1.5", 7, 5000, 8, 2.286984634, 2.275962877, 2.298032647),
    ("2.6:1.5", 7, 5000, 19, 1.252437857, 1.250414035, 1.254463293),
    ("2.6:1.5", 7, 5000, 30, 0.3820861316, 0.3804339133, 0.3837418805),
    ("8.4:3.8", 3, 1, 9, 9.370223786, 6.226445657, 13.14628424),
    ("8.4:3.8", 3, 1, 20, 1.810032581, 1.506655179, 2.140824204),
    ("8.4:3.8", 3, 1, 30, 0.04708702089, 0.0128296284, 0.1032061925),
    ("8.4:3.8", 3, 5000, 9, 9.683637762, 9.632050049, 9.735361354),
    ("8.4:3.8", 3, 5000, 20, 1.800769296, 1.796289654, 1.805254439),
    ("8.4:3.8", 3, 5000, 30, 0.03540094961, 0.03483668421, 0.03596968537),
    ("4.7:2.9", 1, 1, 5, 4.334211158, 1.180926666, 9.499803191),
    ("4.7:2.9", 1, 1, 16, 2.097607176, 1.571251716, 2.698832121),
    ("4.7:2.9", 1, 1, 30, 0.1687068929, 0.0204311874, 0.4699873223),
    ("4.7:2.9", 1, 5000, 5, 4.150056202, 4.083907323, 4.216729141),
    ("4.7:2.9", 1, 5000, 16, 2.074454657, 2.066488432, 2.082435997),
    ("4.7:2.9", 1, 5000, 30, 0.08581783356, 0.08345566089, 0.08821251231),
]
FOLDER = tempfile.TemporaryDirectory()


def data(points):
    path = f"{FOLDER.name}/cases.csv"
    with open(path, "w") as file:
        file.write("day,cases\n" + "".join(f"{day},{count}\n" for day, count in points))
    return f"rt --data {path}"


def test_it_agrees_with_epiestim():
    for serial, window, factor, time, *agreed in AGREED:
        found = rows(f"{data(enumerate((c * factor for c in COUNTS), 1))} --serial {serial} --window {window}")
        row = next(row for row in found if float(row["time"]) == time)
        for column, value in zip(("mean", "low", "high"), agreed):
            close(row[column], value, 1e-6)


def test_weeks_gaps_totals_and_corrections_give_the_same_growth():
    daily = [(day, round(1000 * math.exp(0.06 * day))) for day in range(1, 71)]
    # The Euler–Lotka equation, for one day plus a gamma distribution.
    truth = math.exp(0.06) * (1 + 0.06 * 4 / 3) ** 2.25
    weekly = [(day, sum(c for _, c in daily[day - 7:day])) for day in range(7, 71, 7)]
    totals = [(day, sum(c for _, c in daily[:day])) for day in range(1, 71)]
    for points, options in ((daily, ""), (weekly, ""), (totals, "--observe cumulative"),
                            (daily[:64] + daily[66:], ""), (daily[:66] + [(67, -5000)] + daily[67:], "")):
        close(rows(f"{data(points)} --serial 4:2 {options}")[-1]["mean"], truth, 2e-3)
    assert "warning: gaps" in run(f"{data(daily[:64] + daily[66:])} --serial 4:2").stderr
    assert "looks-cumulative" not in run(f"{data(daily)} --serial 4:2").stderr
    wave = [(day, sum(COUNTS[:day])) for day in range(1, 31)]
    assert "looks-cumulative" in run(f"{data(wave)} --serial 4:2").stderr


def test_the_view_falls_back_on_the_generation_time():
    view = data(enumerate(COUNTS, 1)).replace("rt", "plot", 1) + f" --observe new --view cori --out {FOLDER.name}/a.csv"
    tables = []
    for options in ("--model seir --set sigma=0.25 --set gamma=0.3333333333", "--serial 7:5"):
        run(f"{view} {options}")
        with open(f"{FOLDER.name}/a.csv") as file:
            tables.append(file.read())
    assert tables[0] == tables[1] and tables[0].count("\n") == 24


def test_what_cannot_be_used_is_refused():
    for points, serial, cause in ((enumerate(COUNTS), "1:1", "longer than"), (enumerate(COUNTS), "3:0", "deviation"),
                                  (enumerate(COUNTS), "-3:1", "between"), (enumerate(COUNTS[:6]), "3:1", "too short"),
                                  (enumerate([0] * 20), "3:1", "no cases")):
        assert cause in run(f"{data(points)} --serial={serial}", 1).stderr


tap.main(globals())

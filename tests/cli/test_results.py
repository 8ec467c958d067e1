"""Any compartment or output as the result of a sweep or a ranking."""
import json

import tap
from command import close, rows, run


def test_a_sweep_reads_what_a_single_run_shows():
    for method in ("euler", "heun", "rk4"):
        common = f"--model sird --method {method} --end 80 --change beta=10.2:30:0.5"
        swept = rows(f"sweep {common} --vary delta=0.01:0.03:3 --output final:D --output max:I --output max:S")
        single = rows(f"simulate {common} --set delta=0.02")
        close(swept[1]["final:D"], float(single[-1]["D"]))
        close(swept[1]["max:I"], float(swept[1]["peak"]))
        close(swept[1]["max:S"], float(single[0]["S"]))


def test_the_reference_finds_the_top_between_points():
    row = rows("sweep --method reference --step 5 --vary beta=0.5:0.5:1 --output max:I")[0]
    close(row["max:I"], float(row["peak"]), 1e-6)


def test_deaths_rank_the_death_rate():
    found = json.loads(run("sensitivity --model sird --end 400 --vary delta=0.01:0.03 --vary beta=0.4:0.6 "
                           "--output final:D --samples 256").stdout)["parameters"]
    assert found["delta"]["total"] > 0.9 and found["delta"]["elasticity"] > 0.5, found


def test_an_unknown_result_is_named():
    assert "“Dead”" in run("sweep --model sird --vary beta=0:1:2 --output max:Dead", 1).stderr
    assert "final:NAME" in run("sweep --vary beta=0:1:2 --output top", 2).stderr


tap.main(globals())

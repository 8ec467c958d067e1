"""Measures that set a rate, or are aimed at one group."""
import tap
from command import close, rows, run


def test_setting_a_rate_is_the_same_as_the_right_factor():
    for convention in ("", "--mass-action --set beta=5e-6"):
        value = 2e-6 if convention else 0.2
        held = rows(f"simulate {convention} --hold beta=10.2:30:{value}")[-1]
        close(held["S"], float(rows("simulate --change beta=10.2:30:0.4")[-1]["S"]))


def test_a_rate_of_zero_can_be_switched_on():
    line = "simulate --model sird --set delta=0 --hold delta=0:1000:0.02 --change delta=0:1000:0.5"
    assert "no-effect" not in run(line).stderr
    close(rows(line)[-1]["D"], float(rows("simulate --model sird")[-1]["D"]))


def test_each_group_runs_out_by_itself():
    for method in ("euler", "rk4", "reference"):
        table = rows(f"simulate --model two-ages --set beta=0 --set I_1=0 --method {method} --end 40 --step 10 "
                     "--vaccinate 0:40:2000 --vaccinate S_2=0:40:5000")
        for row, children, adults in zip(table, (25000, 5000, 0, 0, 0), (75000, 25000, 0, 0, 0)):
            assert abs(float(row["S_1"]) - children) < 1e-6 and abs(float(row["S_2"]) - adults) < 1e-6, row
            close(float(row["R_2"]) + 1, 75001 - adults)


def test_sweeps_and_chance_follow_an_aimed_campaign():
    common = "--model two-ages --end 60 --vaccinate S_2=0:20:1000"
    close(rows(f"sweep {common} --vary beta=0.2:0.2:1 --output final:R_2")[0]["final:R_2"],
          float(rows(f"simulate {common}")[-1]["R_2"]))
    emptied = rows("stochastic --model two-ages --set c_1=0 --vaccinate S_2=0:1:1e7 --runs 5")
    assert all(float(row["infections"]) < 100 for row in emptied), emptied


def test_a_campaign_needs_a_susceptible_aim():
    assert "“I_2”" in run("simulate --model two-ages --vaccinate I_2=0:10:5", 1).stderr


tap.main(globals())

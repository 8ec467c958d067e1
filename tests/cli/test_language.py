"""Models with groups, formulas and events, through the commands."""
import json
import pathlib
import tempfile

import tap
from command import close, rows, run

AGES = """group a = young, old
P[a] = 6000, 4000
C[a, a] = 12, 3; 4, 6
I[a] = 1, 0
S[a] = P[a] - I[a]
beta = 0.03
gamma = 0.2
S[a] -> I[a] : beta * S[a] * sum(b in a, C[a, b] * I[b] / P[b])
I[a] -> R[a] : gamma * I[a]
at 20 : S[old] -> R[old] : S[old] / 2
output ill = sum(a, I[a])
"""


def test_members_are_set_and_outputs_come_last():
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "ages.model").write_text(AGES)
        model = f"--model {folder}/ages.model --end 1 --unit hour"
        first = rows(f"simulate {model} --set I[old]=60/2")[0]
        assert list(first) == ["t", "S[young]", "S[old]", "I[young]", "I[old]", "R[young]", "R[old]", "ill"]
        close(first["S[old]"], 3970)
        close(first["ill"], 31)
        assert "formula on line 5" in run(f"simulate {model} --set S[old]=1", 1).stderr


def test_a_fit_finds_beta_beside_a_contact_matrix():
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "ages.model").write_text(AGES)
        model = f"--model {folder}/ages.model --end 60 --step 1 --method reference"
        points = [f"{row['t']},{row['ill']}\n" for row in rows(f"simulate {model} --set beta=0.04")]
        pathlib.Path(folder, "ill.csv").write_text("t,I\n" + "".join(points))
        fit = json.loads(run(f"fit {model} --data {folder}/ill.csv --fit beta").stdout)
        close(fit["estimates"]["beta"]["value"], 0.04, 1e-6)


tap.main(globals())

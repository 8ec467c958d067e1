"""Ten models of Handel's DSAIDE, with the equations as its documentation prints them.

Each text is that print, with a dot over a letter typed as a prime and `*` between
factors. Python evaluates the same lines for SciPy, so nothing of Brote's stands between the two.
The values are ours."""
import math
import re
from pathlib import Path

import tap
from command import rows
from scipy.integrate import solve_ivp

STAGES = "S=1000 P=1 A=0 I=0 R=0 b_P=0.0003 b_A=0.0002 b_I=0.0005 g_P=0.5 f=0.3 "
MODELS = {
    "stages": (STAGES + "D=0 g_A=0.2 g_I=0.1 d=0.1", """
        S' = -S * (b_P * P + b_A * A + b_I * I)
        P' = S * (b_P * P + b_A * A + b_I * I) - g_P * P
        A' = f * g_P * P - g_A * A
        I' = (1-f) * g_P * P - g_I * I
        R' = g_A * A + (1-d) * g_I * I
        D' = d * g_I * I"""),
    "seasons": (STAGES + "D=0 g_A=0.2 g_I=0.1 d=0.1 s=0.3 T=30 n=2 m=0.002 w=0.01", """
        b_Ps = b_P * (1 + s * sin(2 * π * t / T))
        b_As = b_A * (1 + s * sin(2 * π * t / T))
        b_Is = b_I * (1 + s * sin(2 * π * t / T))
        S' = n - S * (b_Ps * P + b_As * A + b_Is * I) + w * R - m * S
        P' = S * (b_Ps * P + b_As * A + b_Is * I) - g_P * P - m * P
        A' = f * g_P * P - g_A * A - m * A
        I' = (1-f) * g_P * P - g_I * I - m * I
        R' = g_A * A + (1-d) * g_I * I - w * R - m * R
        D' = d * g_I * I"""),
    "births": ("S=1000 I=1 R=0 n=2 m=0.002 b_I=0.0005 g_I=0.1", """
        dS/dt = n - b_I * I * S - m * S
        dI/dt = b_I * S * I - g_I * I - m * I
        dR/dt = g_I * I - m * R"""),
    "waning": ("S=1000 I=1 R=0 w=0.02 b_I=0.0005 g_I=0.1", """
        dS/dt = w * R - b_I * I * S
        dI/dt = b_I * S * I - g_I * I
        dR/dt = g_I * I - w * R"""),
    "water": ("S=1000 I=1 R=0 P=0 n=2 m=0.002 b_I=0.0001 b_P=0.00002 g=0.1 q=5 c=0.4", """
        S' = n - b_I * I * S - b_P * P * S - m * S
        I' = b_I * I * S + b_P * P * S - g * I - m * I
        R' = g * I - m * R
        P' = q * I - c * P"""),
    "vector": ("S_h=1000 I_h=1 R_h=0 S_v=5000 I_v=0 b_1=0.0001 b_2=0.0003 g=0.2 w=0.01 n=500 m=0.1", """
        S_h' = - b_1 * S_h * I_v + w * R_h
        I_h' = b_1 * S_h * I_v - g * I_h
        R_h' = g * I_h - w * R_h
        S_v' = n - b_2 * S_v * I_h - m * S_v
        I_v' = b_2 * S_v * I_h - m * I_v"""),
    "two hosts": ("S_1=1000 I_1=1 R_1=0 S_2=500 I_2=0 R_2=0 b_11=0.0004 b_12=0.0001 b_21=0.0002 b_22=0.0003 "
                  "g_1=0.2 g_2=0.1 w_1=0.01 w_2=0.02", """
        S_1' = - S_1 * (b_11 * I_1 + b_12 * I_2) + w_1 * R_1
        I_1' = S_1 * (b_11 * I_1 + b_12 * I_2) - g_1 * I_1
        R_1' = g_1 * I_1 - w_1 * R_1
        S_2' = - S_2 * (b_21 * I_1 + b_22 * I_2) + w_2 * R_2
        I_2' = S_2 * (b_21 * I_1 + b_22 * I_2) - g_2 * I_2
        R_2' = g_2 * I_2 - w_2 * R_2"""),
    "two pathogens": ("S=1000 I_1=1 I_2=2 I_12=0 R_1=0 R_2=0 I_1X=0 I_2X=0 R_12=0 b_1=0.0004 b_2=0.0003 "
                      "b_12=0.0002 g_1=0.2 g_2=0.1 g_12=0.15 a=0.4", """
        S' = - (b_1 * (I_1+I_1X) + b_2 * (I_2+I_2X) + b_12 * I_12) * S
        I_1' = (b_1 * (I_1+I_1X) + a * b_12 * I_12) * S - (g_1 + b_2 * (I_2+I_2X) + b_12 * I_12) * I_1
        I_2' = (b_2 * (I_2+I_2X) + (1-a) * b_12 * I_12) * S - (g_2 + b_1 * (I_1 + I_1X) + b_12 * I_12) * I_2
        I_12' = (b_2 * (I_2+I_2X) + b_12 * I_12) * I_1 + (b_1 * (I_1 + I_1X) + b_12 * I_12) * I_2 - g_12 * I_12
        R_1' = g_1 * I_1 - (b_2 * (I_2 + I_2X) + b_12 * I_12) * R_1
        R_2' = g_2 * I_2 - (b_1 * (I_1 + I_1X) + b_12 * I_12) * R_2
        I_1X' = (b_1 * (I_1 + I_1X) + b_12 * I_12) * R_2 - g_1 * I_1X
        I_2X' = (b_2 * (I_2 + I_2X) + b_12 * I_12) * R_1 - g_2 * I_2X
        R_12' = g_1 * I_1X + g_2 * I_2X + g_12 * I_12"""),
    "vaccine": ("S=1000*(1-0.8*0.5) I=1 R=0.8*0.5*1000 n=2 b=0.0005 g=0.1 m=0.002 w=0.01", """
        S' = n - b * S * I - m * S + w * R
        I' = b * S * I - g * I - m * I
        R' = g * I - m * R - w * R"""),
    "surveillance": (STAGES + "D=1 m=2 n=0.002 w=0.01 r_P=0.05 r_A=0.2 r_I=0.1 d=0.01", """
        S' = m - S * (b_P * P + b_A * A + b_I * I) + w * R - n * S
        P' = S * (b_P * P + b_A * A + b_I * I) - P * (g_P + r_P + n)
        A' = f * g_P * P - A * (r_A + n)
        I' = (1-f) * g_P * P - I * (r_I + n + d)
        R' = r_P * P + r_A * A + r_I * I - w * R
        D' = d * D"""),
}


def solve_with_scipy(values, text):
    known = {"sin": math.sin, "π": math.pi}
    exec(values.replace(" ", "\n"), known)
    code = re.sub(r"^(?:d(\w+)/dt|(\w+)') =", lambda m: f"slope['{m[1] or m[2]}'] =", text, flags=re.M)
    names = re.findall(r"slope\['(\w+)'\]", code)
    lines = compile(code, "model", "exec")

    def slopes(t, state):
        scope = {**known, **dict(zip(names, state)), "t": t, "slope": {}}
        exec(lines, scope)
        return list(scope["slope"].values())

    start = [known[name] for name in names]
    return dict(zip(names, solve_ivp(slopes, (0, 100), start, "DOP853", [0, 50, 100], rtol=1e-11, atol=1e-11).y))


def test_published_models_agree_with_scipy():
    for title, (values, printed) in MODELS.items():
        text = "\n".join(line.strip() for line in printed.splitlines())
        Path("a.model").write_text(values.replace(" ", "\n") + text + "\n")
        ours = rows("simulate --model a.model --method reference --end 100 --step 50")
        for name, theirs in solve_with_scipy(values, text).items():
            for row, value in zip(ours, theirs, strict=True):
                assert abs(float(row[name]) - value) < 1e-8 * max(abs(value), 1), (title, name, row[name], value)


tap.main(globals())

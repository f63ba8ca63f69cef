"""The time to 1%, where the program must find its own mesh."""
from dataclasses import replace
from functools import partial
from math import cos, exp, hypot, pi
from pathlib import Path

from .timing import Run, case, in_turn, rows_of, table, timed

SHEET = """mesh.rectangle = [-0.5, -0.5, 0.5, 0.5]
physics = {{nu = {0}, nu_m = {0}}}
initial.psi = "tanh(y/{1})*cos(pi*x)*sin(2*pi*y)/(2*pi)"
boundary = {{left.type = "slip", right.type = "slip", top.type = "slip", bottom.type = "slip"}}
time.end = 1
output.probes = [[0, 0]]
"""
# For ν and the sheet's width: ψ and the current at its middle and the kinetic energy, at t = 1,
# from our spectral code.
SHEET_VALUES = {(1e-3, 0.02): (0.0528257, -51.745, 0.01125629),
                (1e-4, 0.01): (0.0171032, -186.5, 0.003476)}

HA = 1000
DEPTHS = 0.3, 1, 2, 4, 10  # in thicknesses of a layer
POINTS = [[0.0, 0.0]] + [[0.3, 1 - k / HA] for k in DEPTHS] + [
    [1 - k / HA**0.5, y] for k in DEPTHS for y in (0.2, 1 - 3 / HA)]
DUCT = f"""mesh.rectangle = [-1, -1, 1, 1]
physics = {{nu = 1, nu_m = 1, b0 = [0, {HA}]}}
forcing.u = [0, 0, 1]
output.probes = {POINTS}
[steady]
"""


def shercliff(x: float, y: float) -> tuple[float, float]:
    """The speed at a point and the flow rate, by the series for Δz ± Ha ∂z/∂y = −1."""
    speed = rate = 0.0
    for k in range(20_000):
        alpha = (k + 0.5) * pi
        slow, fast = (hypot(HA / 2, alpha) + side * HA / 2 for side in (-1, 1))
        s, f = exp(-2 * slow), exp(-2 * fast)
        p, q = (1 - f) / (1 - s * f), (1 - s) / (1 - s * f)
        z = [1 - p * exp(slow * (at - 1)) - q * exp(-fast * (at + 1)) for at in (y, -y)]
        speed += (-1)**k / alpha**3 * cos(alpha * x) * sum(z)
        rate += 4 / alpha**4 * (2 - p * (1 - s) / slow - q * (1 - f) / fast)
    return speed, rate


def duct_in_elsa(folder: Path) -> Run:
    run = case(folder, DUCT, "--no-pictures")
    speeds = [row["uz"] for row in rows_of(folder / "run/probes.csv")[-len(POINTS):]]
    return replace(run, output=" ".join([run.row["triangles"], run.row["flow_rate"], *speeds]))


def duct_in_freefem(folder: Path) -> Run:
    (folder / "points").write_text(f"{len(POINTS)}\n" + "".join(f"{x} {y}\n" for x, y in POINTS))
    return timed("env", "OPENBLAS_NUM_THREADS=1", "FreeFem++-nw", "-v", "0", "data/duct.edp",
                 folder / "points")


def duct(folder: Path) -> str:
    speeds, rates = zip(*(shercliff(*point) for point in POINTS))
    runs = in_turn([partial(duct_in_elsa, folder), partial(duct_in_freefem, folder)], 5)
    rows = []
    for name, run in zip(["Elsa", "FreeFem++"], runs):
        triangles, rate, *found = map(float, run.output.split())
        error = max(abs(ours - exact) for ours, exact in zip(found, speeds, strict=True))
        rows.append([name, run.time, f"{run.wall / runs[0].wall:.1f}", int(triangles),
                     f"{abs(rate / rates[0] - 1):.1e}", f"{error / speeds[0]:.1e}"])
    return table("program|time|over Elsa's|triangles|error in the flow rate|in u", rows)


def sheets(folder: Path) -> str:
    rows = []
    for (nu, width), values in SHEET_VALUES.items():
        run = case(folder, SHEET.format(nu, width), "--no-pictures")
        probe = rows_of(folder / "run/probes.csv")[-1]
        found = float(probe["psi"]), float(probe["current"]), run["kinetic"]
        rows.append([f"{nu:g}", run.time, run.memory, run.row["triangles"],
                     *(f"{abs(ours / exact - 1):.1e}" for ours, exact in zip(found, values))])
    return table("ν = νₘ|time|memory|most triangles|error in ψ|in the current|in the energy", rows)


def to_one_percent(folder: Path) -> str:
    return f"""### The time to 1%

With no mesh and no step given, and with all passes. A current sheet, against our spectral code:

{sheets(folder)}
Shercliff's duct at Ha = 1,000, against its series, with u at {len(POINTS)} points in the layers.
FreeFem++ runs `data/duct.edp`, which adapts with `adaptmesh` until two meshes agree to 1%. The
times are medians of five.

{duct(folder)}"""

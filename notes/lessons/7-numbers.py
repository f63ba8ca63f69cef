"""Lesson 7: the numbers of MHD, from quantities in SI units."""
from dataclasses import dataclass
from math import pi, sqrt

MU_0 = 4e-7 * pi  # H/m


@dataclass
class Flow:
    name: str
    density: float  # kg/m³
    conductivity: float  # S/m
    viscosity: float  # kinematic, m²/s
    length: float  # m
    speed: float  # m/s
    field: float  # T

    def numbers(self) -> dict[str, float]:
        nu, nu_m = self.viscosity, 1 / (MU_0 * self.conductivity)
        alfven = self.field / sqrt(MU_0 * self.density)
        return {
            "nu_m, m2/s": nu_m,
            "Alfven speed, m/s": alfven,
            "L2/nu_m, s": self.length**2 / nu_m,
            "Re": self.speed * self.length / nu,
            "Rm": self.speed * self.length / nu_m,
            "Pm": nu / nu_m,
            "Ha": alfven * self.length / sqrt(nu * nu_m),
            "S": alfven * self.length / nu_m,
        }


# Those of the Sun are good to a factor of a few at best.
FLOWS = [
    Flow("mercury", 13550, 1.04e6, 1.14e-7, length=0.1, speed=0.1, field=0.1),
    Flow("Sun, inside", 200, 1e7, 3e-3, length=1e8, speed=50, field=1),
    Flow("Sun, corona", 2e-12, 1e6, 1e10, length=1e7, speed=1e4, field=0.01),
]

print(17 * " " + "".join(f"{flow.name:>13}" for flow in FLOWS))
for key in FLOWS[0].numbers():
    print(f"{key:17}" + "".join(f"{flow.numbers()[key]:13.2g}" for flow in FLOWS))

"""A seed scales one number of each case. The number has no name there, so an answer holds it."""
import random

# The number without a seed, and the texts that hold it, with {} where a seed's number goes.
NUMBERS: dict[str, tuple[float, dict[str, str]]] = {
    "7-mercury.toml": (10, {"is 10 Pa": "is {} Pa", "10/rho": "{}/rho",
                            "= 0.024907": '= "{}*0.0024907"', "= 4.8151e-6": '= "{}*4.8151e-7"'}),
    "8-shear.toml": (1, {"sin y": "{} sin y", "sin(y)": "{}*sin(y)", "cos(y)": "{}*cos(y)"}),
    "9-one-way.toml": (1, {"exp(": "{}*exp(", "value = 1": "value = {}"}),
    "10-duct.toml": (1, {"force of 1": "force of {}", "0, 1]": "0, {}]",
                         "= 0.062990483": '= "{}*0.062990483"'}),
    "11-solenoidal.toml": (1, {"sin(x)": "{}*sin(x)", "cos(x)": "{}*cos(x)",
                               "b1/pi^2": "b1/({}*pi)^2", "5*pi^2": "5*({}*pi)^2"}),
    "12-sheet.toml": (3, {"B = 3": "B = {}", "a*3": "a*{}", "a/3": "a/{}", "[0.3,": "[{}e-1,"}),
    "13-onset.toml": (50, {"Q = 50": "Q = {}", "50*": "{}*"}),
}


def seeded(name: str, text: str, seed: int | None) -> str:
    if seed is None or name not in NUMBERS:
        return text
    number, places = NUMBERS[name]
    # Steps of 3 % are more than any exercise tolerates.
    steps = 1 + int(40 * random.Random(f"{seed} {name}").random())
    for old, new in places.items():
        text = text.replace(old, new.format(f"{number * 1.03 ** steps:.3g}"))
    return f"# These are the numbers of seed {seed}.\n#\n{text}"

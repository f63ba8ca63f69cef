"""Runs the chosen parts, or all. The programs come from the PATH."""
import argparse
import os
import re
from collections.abc import Callable
from pathlib import Path

from . import accuracy, methods, peers, speed


def describe_machine() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return (f"This machine: {name[1] if name else 'an unnamed processor'}, {os.cpu_count()} cores, "
            f"{memory / 1e9:.0f} GB.\n")


def main() -> None:
    parts: dict[str, Callable[[], str]] = {
        "build": lambda: speed.build(asked.folder),
        "freefem": lambda: peers.same_method(asked.freefem_steps),
        "accuracy": lambda: accuracy.to_one_percent(asked.folder),
        "split": speed.split, "schemes": methods.schemes, "ratios": methods.ratios,
        "scaling": speed.scaling, "large": speed.large, "adaptive": methods.adaptive,
        "busy": speed.busy, "pages": lambda: speed.pages(asked.folder)}
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder to write to")
    parser.add_argument("--part", action="append", choices=parts, help="run only these")
    parser.add_argument("--freefem-steps", type=int, choices=range(1, 65), default=64, metavar="N",
                        help="time only these, and scale by iterates")
    asked = parser.parse_args()
    asked.folder.mkdir(parents=True, exist_ok=True)
    written = ""
    for part in [describe_machine] + [parts[name] for name in asked.part or parts]:
        text = part()
        print(text, flush=True)
        written += text + "\n"
        (asked.folder / "bench.md").write_text(written)


main()

"""Puts build/lab together: the page, the program, and a gallery that the native elsa has drawn."""
import base64
import json
import re
import subprocess
import sys
import time
import tomllib
import zlib
from pathlib import Path
from string import Template

LAB = Path("apps/lab")
VIEWER = Path("apps/pages/viewer")
PLOT = """<div class="plot"><label>Plot <select class="quantity"></select></label>
<div class="stage"><canvas class="curves"></canvas><div class="x-ticks"></div>
<div class="y-ticks"></div><span class="x-name"></span><span class="y-name"></span></div></div>"""


def joined(files: list[Path]) -> str:
    """A page that is opened from a file cannot import modules, so they become one script."""
    text = "".join(file.read_text("utf-8") for file in files)
    return re.sub(r"^(import .*\n|export \{\};\n|export )", "", text, flags=re.MULTILINE)


def write_data(file: Path, data: object) -> None:
    file.write_text(f"document.currentScript.data = {json.dumps(data)};\n", "utf-8")


def draw_flow(name: str, flow: dict[str, list[str]], build: Path) -> dict[str, object]:
    """The run stays in build/wasm/runs, where the check of the lab finds it and its time."""
    elsa, run = build / "bin/elsa", build / "wasm/runs" / name
    flags = [f"--{flag}={value}" for flag in ("unset", "set") for value in flow.get(flag, [])]
    began = time.perf_counter()
    subprocess.run([elsa, "run", f"data/examples/{name}.toml", "--out", run, "--overwrite",
                    "--no-pictures", "--threads=1", *flags], check=True, capture_output=True)
    (run / "seconds").write_text(str(time.perf_counter() - began))
    subprocess.run([elsa, "picture", run, f"--field={flow['field']}", "--width=400", "--height=300",
                    "--out", build / f"lab/{name}.png"], check=True, capture_output=True)
    text = Path(f"data/examples/{name}.toml").read_text("utf-8")
    if flags:
        text = (run / "case-as-run.toml").read_text("utf-8").split("\n", 1)[1]
    return {"name": name, "title": tomllib.loads(text)["title"], "text": text,
            "view": flow["field"]}


def main(build: Path) -> None:
    site = build / "lab"
    site.mkdir(exist_ok=True)
    flows = tomllib.loads((LAB / "flows.toml").read_text("utf-8"))
    write_data(site / "flows.js", [draw_flow(name, flow, build) for name, flow in flows.items()])
    wasm = zlib.compress((build / "wasm/elsa.wasm").read_bytes(), 9)
    write_data(site / "elsa.js", {"script": joined([build / "wasm/elsa.js", LAB / "worker.js"]),
                                  "wasm": base64.b64encode(wasm).decode()})
    modules = [file for file in sorted(VIEWER.glob("*.js")) if file.name != "start.js"]
    modules += [LAB / f"{name}.js"
                for name in ("solver", "wording", "plot", "display", "controls", "lab")]
    page = Template((LAB / "lab.html").read_text("utf-8")).substitute(
        style=joined([VIEWER / "style.css", LAB / "lab.css"]), plot=PLOT,
        viewer=joined([VIEWER / "viewer.html"]), script=joined(modules))
    (site / "index.html").write_text(page, "utf-8")


main(Path(sys.argv[1]))

"""Keeps `step`, `next` and `finish` on the method's own lines.

Plumbing is skipped whole. But a std::function or run_both lies between two parts of the method, and
to skip it would skip what it calls. These passages are stepped through in silence.
"""

import re
from typing import Optional

import gdb

STD_PASSAGES = ["function<", "_Function_handler<", "__invoke"]
PASSAGE = re.compile(f"std::({'|'.join(STD_PASSAGES)})|elsa::run_both")

SKIPPED_FUNCTIONS = [
    r"^(Eigen|__gnu_cxx|fmt)::",
    r"^([A-Za-z0-9_]+$|operator.(new|delete))",  # the C library, if its symbols are installed
    r"^std::function<.*>::(function|~function|operator.bool|operator=)",
    # Timers, threads and observers.
    r"^elsa::(Stopwatch::|thread_count)",
    r"::(on_guess|on_iterate|on_decision|on_step)\(",
    # Copies, and the end of their lives.
    r"^elsa::(Implicit|Stage|Step|Level|Decision|LocalVectorField)::([A-Z]|operator=)",
    r"^elsa::.*::(~|Linearised::Linearised)",
    # Arithmetic on whole vectors, and moving their entries about.
    r"^elsa::(combine|add|apply_to_components|with_zero_pressure|local_[a-z_]*)[(<]",
    r"^elsa::(LinearSystem::set(_sums)?|Boundary::values|MhdSystem::norm)\(",
    r"^elsa::(unknowns_of|elsasser_fields|apply_pieces|mass_pieces|check_shapes|all_terms)\(",
    r"^elsa::(Resolvent::|MhdSystem::take_step_data)",
    # What guards a step: the choice of the solver, the look at the data, and trial steps.
    r"^elsa::(Lag::|alfven_coupling|DistanceToLimit::|Timeline::|step_by_trial|step_slack)",
    r"^elsa::(AutomaticSystem::renew_stabilisation|stabilisation)\(",
    r"^elsa::(Element::points|QuadraturePoints::)",
    # Accessors.
    r"^elsa::(sign|opposite|Mesh::|Space::|Discretisation::[a-z]|History::now|Element::cell)",
    r"^elsa::(Unknown::|unknown_count|Physics::|AdaptiveSteps::options)",
    r"^elsa::Iteration::(system|observers)\(",
    r"^elsa::MhdSystem::(known_terms|boundary_values|data_scale|alpha|load)\(",
]
SKIPPED_FILES = [
    *(f"fem/solve/{name}.*" for name in ("reuse_*", "residual", "umfpack", "layout", "panel*")),
    "fem/machine/*.cpp",
    # The load, and the terms that the paper does not have.
    *(f"mhd/terms/{name}.cpp" for name in ("load", "coupled", "split_terms", "walls", "heat")),
]

under_way: Optional[str] = None


def begins_otherwise(words: list[str]) -> str:
    """A pattern for text that begins with none of the words. gdb's patterns cannot look ahead."""
    firsts = sorted({word[0] for word in words})
    choices = [f"[^{''.join(firsts)}]"]
    for first in firsts:
        rests = [word[1:] for word in words if word[0] == first]
        if "" not in rests:
            choices.append(first + begins_otherwise(rests))
    return f"({'|'.join(choices)})"


def is_passage(frame: Optional[gdb.Frame]) -> bool:
    return frame is not None and PASSAGE.match(frame.name() or "") is not None


def begin(command: str) -> None:
    global under_way
    under_way = command


def quietly(command: str) -> None:
    gdb.execute(f"with suppress-cli-notifications on -- {command}", to_string=True)


def leave_passage() -> None:
    """gdb calls this whenever the program has stopped."""
    global under_way
    if under_way and gdb.selected_thread() and is_passage(gdb.newest_frame()):
        gdb.newest_frame().select()
        (finish_passage if under_way == "finish" else step_through_passage)()
    under_way = None


def step_through_passage() -> None:
    while is_passage(gdb.newest_frame()):
        quietly("step")
    gdb.write(str(gdb.execute("frame", to_string=True)).removeprefix("#0  "))


def finish_passage() -> None:
    while is_passage(gdb.newest_frame()) and is_passage(gdb.newest_frame().older()):
        quietly("finish")
    gdb.execute("finish" if is_passage(gdb.newest_frame()) else "frame")


def install() -> None:
    for pattern in ["^std::" + begins_otherwise(STD_PASSAGES), *SKIPPED_FUNCTIONS]:
        gdb.execute(f"skip -rfunction {pattern!r}", to_string=True)
    for pattern in SKIPPED_FILES:
        gdb.execute(f"skip -gfile {pattern}", to_string=True)

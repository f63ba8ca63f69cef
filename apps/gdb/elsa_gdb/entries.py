"""Lets an expression ask a matrix for an entry or its size: c(0, 1), z[3], matrix_.coeff(5, 5).

Eigen's members are templates, so most are not in the program for gdb to call.
"""

import re
from typing import Any, Callable, Optional, Union

import gdb
import gdb.xmethod

from .values import Dense, Sparse, as_matrix, class_name, plain

Matrix = Union[Dense, Sparse]


def entry(m: Matrix, i: int, j: int) -> float:
    if not (0 <= i < m.rows and 0 <= j < m.columns):
        raise gdb.GdbError(f"there is no entry ({i}, {j}) in a {m.rows} x {m.columns} matrix")
    return m.entry(i, j)


def vector_entry(m: Matrix, i: int) -> float:
    if 1 not in (m.rows, m.columns):
        raise gdb.GdbError(f"a {m.rows} x {m.columns} matrix needs two indices")
    return entry(m, i, 0) if m.columns == 1 else entry(m, 0, i)


# For each member, its forms: the number of indices, and what it returns.
MEMBERS: dict[str, list[tuple[int, Callable[..., object]]]] = {
    "coeff": [(2, entry), (1, vector_entry)],
    "operator[]": [(1, vector_entry)],
    "x": [(0, lambda m: vector_entry(m, 0))],
    "y": [(0, lambda m: vector_entry(m, 1))],
    "rows": [(0, lambda m: m.rows)],
    "cols": [(0, lambda m: m.columns)],
    "size": [(0, lambda m: m.rows * m.columns)],
}


class Member(gdb.xmethod.XMethodWorker):
    def __init__(self, name: str, indices: int, function: Callable[..., object]) -> None:
        self.name = name
        self.indices = indices
        self.function = function

    def get_arg_types(self) -> list[gdb.Type]:
        return [gdb.lookup_type("long")] * self.indices

    def get_result_type(self, *arguments: gdb.Value) -> gdb.Type:
        return gdb.lookup_type("long" if self.name in ("rows", "cols", "size") else "double")

    def __call__(self, *arguments: gdb.Value) -> object:
        return self.function(as_matrix(plain(arguments[0])), *map(int, arguments[1:]))


class DequeEntry(gdb.xmethod.XMethodWorker):
    """gdb's own deque::operator[] is wrong after a push_front, which History::levels has."""

    def get_arg_types(self) -> list[gdb.Type]:
        return [gdb.lookup_type("long")]

    def get_result_type(self, *arguments: gdb.Value) -> gdb.Type:
        return plain(arguments[0])["_M_impl"]["_M_start"]["_M_cur"].type.target()

    def __call__(self, *arguments: gdb.Value) -> object:
        ends = plain(arguments[0])["_M_impl"]
        start, finish = ends["_M_start"], ends["_M_finish"]
        per_node = int(start["_M_last"] - start["_M_first"])
        first = int(start["_M_cur"] - start["_M_first"])
        end = int(finish["_M_node"] - start["_M_node"]) * per_node
        end += int(finish["_M_cur"] - finish["_M_first"])
        place = first + int(arguments[1])
        if not first <= place < end:
            raise gdb.GdbError(f"this deque has {end - first} entries")
        return start["_M_node"][place // per_node][place % per_node]


class Members:
    """An xmethod matcher."""

    name = "elsa"
    enabled = True
    methods = None

    def match(self, class_type: gdb.Type, method_name: str) -> Optional[list[object]]:
        if (class_name(class_type), method_name) == ("std::deque", "operator[]"):
            return [DequeEntry()]
        if class_name(class_type) not in ("Eigen::Matrix", "Eigen::SparseMatrix"):
            return None
        return [Member(method_name, *form) for form in MEMBERS.get(method_name, [])]


# A name with its members and subscripts, just before a bracket: the `a.nodal` of a.nodal(0, 1).
CALLED = re.compile(r"[$\w]+(?:(?:\.|->)\w+|\[[^][]*\]|\(\))*(?=\s*\((?!\)))")


def with_coeff(match: re.Match[str]) -> str:
    try:
        is_matrix = as_matrix(plain(gdb.parse_and_eval(match[0]))) is not None
    except gdb.error:
        is_matrix = False
    return match[0] + ".coeff" if is_matrix else match[0]


class Print(gdb.Command):
    """print EXPRESSION: as gdb's own, and c(0, 1) is an entry of the matrix c.

    `help call` lists the formats and the options.
    """

    def __init__(self) -> None:
        super().__init__("print", gdb.COMMAND_DATA, gdb.COMPLETE_EXPRESSION)

    def invoke(self, argument: str, from_tty: bool) -> None:
        try:  # gdb knows no operator(), and `call` is its other name for print
            gdb.execute("call " + CALLED.sub(with_coeff, argument))
        except gdb.error as error:
            raise gdb.GdbError(str(error)) from None


def distrust_deque(_: object) -> None:
    gdb.execute("disable xmethod .*libstdc.* .*deque;operator")


def install() -> None:
    matcher: Any = Members()  # gdb takes a list of workers, which its type stubs do not know
    gdb.xmethod.register_xmethod_matcher(None, matcher, replace=True)
    gdb.events.stop.connect(distrust_deque)
    Print()

"""Makes gdb print Eigen's vectors and matrices readably."""

from typing import Optional

import gdb

from .values import Dense, Sparse, class_name, plain

LONGEST = 12  # entries of a vector, or rows of a dense matrix, that are shown
WIDEST_TABLE = 12  # a sparse matrix up to this wide is shown as a table


def number(value: float) -> str:
    return f"{value:.4g}"


def table(rows: list[list[str]]) -> str:
    return "\n".join("".join(f"{cell:>11}" for cell in row).rstrip() for row in rows)


class DensePrinter:
    def __init__(self, value: gdb.Value) -> None:
        self.value = value

    def to_string(self) -> str:
        m = Dense(self.value)
        shown = [
            [number(m.entry(i, j)) for j in range(min(m.columns, LONGEST))]
            for i in range(min(m.rows, LONGEST))
        ]
        if m.columns != 1:
            return f"{m.rows} x {m.columns} matrix\n{table(shown)}"
        entries = ", ".join(row[0] for row in shown)
        return f"[{entries}]" if m.rows <= LONGEST else f"{m.rows} entries [{entries}, ...]"


class SparsePrinter:
    """A matrix with no more rows than `set print elements` allows is shown whole."""

    def __init__(self, value: gdb.Value) -> None:
        self.value = value

    def to_string(self) -> str:
        m = Sparse(self.value)
        limit = gdb.parameter("print elements")
        is_whole = not isinstance(limit, int) or m.rows <= limit
        rows = [m.row(i) for i in range(m.rows if is_whole else min(m.rows, 3))]
        lines = [f"{m.rows} x {m.columns} sparse matrix with {m.stored} entries"]
        if m.columns <= WIDEST_TABLE:
            cells = [[number(r[j]) if j in r else "." for j in range(m.columns)] for r in rows]
            lines.append(table(cells))
        else:
            for i, row in enumerate(rows):
                lines.append(f"  row {i}: " + ", ".join(f"{j}: {number(row[j])}" for j in row))
        if not is_whole:
            lines.append("  ... (for all rows: set print elements unlimited)")
        return "\n".join(lines)


def find_printer(value: gdb.Value) -> Optional["DensePrinter | SparsePrinter"]:
    if value.type.code == gdb.TYPE_CODE_REF:
        value = plain(value)
    name = class_name(value.type)
    if name == "Eigen::Matrix":
        return DensePrinter(value)
    return SparsePrinter(value) if name == "Eigen::SparseMatrix" else None


def install() -> None:
    gdb.pretty_printers.append(find_printer)

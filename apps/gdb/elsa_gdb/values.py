"""Reads Eigen's matrices and the standard library's vectors out of the program's memory."""

import array
from typing import Optional

import gdb


def plain(value: gdb.Value) -> gdb.Value:
    """What a reference or a pointer leads to."""
    while value.type.strip_typedefs().code in (
        gdb.TYPE_CODE_REF,
        gdb.TYPE_CODE_RVALUE_REF,
        gdb.TYPE_CODE_PTR,
    ):
        value = value.referenced_value()
    return value


def class_name(kind: gdb.Type) -> str:
    """Without its template arguments. It is empty for a class inside a template."""
    name = kind.strip_typedefs().tag or ""
    return name.partition("<")[0] if "<" not in name or name.endswith(">") else ""


def has_member(value: gdb.Value, name: str) -> bool:
    try:
        value[name]
    except gdb.error:
        return False
    return True


def read_array(code: str, address: gdb.Value, count: int) -> "array.array[float]":
    """`code` is "d" for doubles and "i" for ints."""
    numbers: "array.array[float]" = array.array(code)
    if count > 0:
        numbers.frombytes(gdb.selected_inferior().read_memory(address, count * numbers.itemsize))
    return numbers


def elements(vector: gdb.Value) -> tuple[gdb.Value, int]:
    """Where a std::vector begins, and its size."""
    ends = vector["_M_impl"]
    return ends["_M_start"], int(ends["_M_finish"] - ends["_M_start"])


class Dense:
    """An Eigen::Matrix."""

    def __init__(self, value: gdb.Value) -> None:
        kind = value.type.strip_typedefs()
        storage = value["m_storage"]
        rows, columns, options = (int(str(kind.template_argument(i))) for i in (1, 2, 3))
        self.data = storage["m_data"] if rows < 0 or columns < 0 else storage["m_data"]["array"]
        self.rows = rows if rows >= 0 else int(storage["m_rows"])
        self.columns = columns if columns >= 0 else int(storage["m_cols"])
        self.by_rows = bool(options & 1)

    def entry(self, i: int, j: int) -> float:
        return float(self.data[i * self.columns + j if self.by_rows else j * self.rows + i])


class Sparse:
    """An Eigen::SparseMatrix. Elsa's are compressed, and stored by rows."""

    def __init__(self, value: gdb.Value) -> None:
        self.starts = value["m_outerIndex"]
        self.data = value["m_data"]
        self.rows = int(value["m_outerSize"])
        self.columns = int(value["m_innerSize"])
        self.stored = int(self.data["m_size"])

    def row(self, i: int) -> dict[int, float]:
        """The stored entries, by their columns."""
        return {
            int(self.data["m_indices"][k]): float(self.data["m_values"][k])
            for k in range(int(self.starts[i]), int(self.starts[i + 1]))
        }

    def entry(self, i: int, j: int) -> float:
        return self.row(i).get(j, 0.0)


def as_matrix(value: gdb.Value) -> Optional["Dense | Sparse"]:
    name = class_name(value.type)
    if name == "Eigen::Matrix":
        return Dense(value)
    return Sparse(value) if name == "Eigen::SparseMatrix" else None

"""Makes gdb print Eigen's vectors and matrices readably, and adds the command `field`."""

from typing import Optional

import gdb

LONGEST = 12  # entries of a vector, or rows of a matrix, that are shown


def number(value: float) -> str:
    return f"{value:.4g}"


def dense_rows(value: gdb.Value, most: int = LONGEST) -> tuple[int, int, list[list[float]]]:
    """The shape of an Eigen::Matrix, and its first rows."""
    kind = value.type.strip_typedefs()
    storage = value["m_storage"]
    rows, columns, options = (int(kind.template_argument(i)) for i in (1, 2, 3))
    data = storage["m_data"] if rows < 0 or columns < 0 else storage["m_data"]["array"]
    rows = rows if rows >= 0 else int(storage["m_rows"])
    columns = columns if columns >= 0 else int(storage["m_cols"])
    down, across = (columns, 1) if options & 1 else (1, rows)
    shown = [
        [float(data[i * down + j * across]) for j in range(min(columns, most))]
        for i in range(min(rows, most))
    ]
    return rows, columns, shown


def table(rows: list[list[float]]) -> str:
    return "".join("\n" + "".join(f"{number(x):>11}" for x in row) for row in rows)


class Dense:
    def __init__(self, value: gdb.Value) -> None:
        self.value = value

    def to_string(self) -> str:
        rows, columns, shown = dense_rows(self.value)
        if columns != 1:
            return f"{rows} x {columns} matrix{table(shown)}"
        entries = ", ".join(number(row[0]) for row in shown)
        return f"[{entries}]" if rows <= LONGEST else f"{rows} entries [{entries}, ...]"


class Sparse:
    """Elsa's sparse matrices are compressed, and stored by rows."""

    def __init__(self, value: gdb.Value) -> None:
        self.value = value

    def to_string(self) -> str:
        starts, data = self.value["m_outerIndex"], self.value["m_data"]
        rows, columns = int(self.value["m_outerSize"]), int(self.value["m_innerSize"])
        text = f"{rows} x {columns} sparse matrix with {int(data['m_size'])} entries"
        for i in range(min(rows, 3)):
            entries = (
                f"{int(data['m_indices'][k])}: {number(float(data['m_values'][k]))}"
                for k in range(int(starts[i]), int(starts[i + 1]))
            )
            text += f"\n  row {i}: {', '.join(entries)}"
        return text


def find_printer(value: gdb.Value) -> Optional[object]:
    if value.type.code == gdb.TYPE_CODE_REF:
        value = value.referenced_value()
    name = value.type.unqualified().strip_typedefs().tag or ""
    if name.startswith("Eigen::Matrix<") and name.endswith(">"):
        return Dense(value)
    if name.startswith("Eigen::SparseMatrix<") and name.endswith(">"):
        return Sparse(value)
    return None


def mesh_nodes() -> list[list[float]]:
    """Of the Simulation that the selected frame was called from."""
    frame = gdb.selected_frame()
    while frame is not None and not (frame.name() or "").startswith("elsa::Simulation::run"):
        frame = frame.older()
    if frame is None:
        raise gdb.GdbError("field works only inside Simulation::run")
    nodes = frame.read_var("this")["d_"]["space"]["nodes"]["_M_impl"]
    count = int(nodes["_M_finish"] - nodes["_M_start"])
    return [[row[0] for row in dense_rows(nodes["_M_start"][i])[2]] for i in range(count)]


class Field(gdb.Command):
    """field VECTOR: a row for each P2 node, with its position and the field's components."""

    def __init__(self) -> None:
        super().__init__("field", gdb.COMMAND_DATA, gdb.COMPLETE_EXPRESSION)

    def invoke(self, argument: str, from_tty: bool) -> None:
        value = gdb.parse_and_eval(argument)
        if value.type.code == gdb.TYPE_CODE_REF:
            value = value.referenced_value()
        size, _, entries = dense_rows(value, most=10**9)
        nodes = mesh_nodes()
        components = range(size // len(nodes))
        header = "".join(f"{name:>11}" for name in ["x", "y"] + [f"z{c + 1}" for c in components])
        rows = [x + [entries[c * len(nodes) + i][0] for c in components] for i, x in enumerate(nodes)]
        gdb.write(header + table(rows) + "\n")


gdb.pretty_printers.append(find_printer)
Field()

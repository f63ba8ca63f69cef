"""Finds the fields in a value, and adds the command `field`, which prints them node by node."""

from dataclasses import dataclass
from typing import Iterable, Iterator, Sequence, cast

import gdb

from .printers import number, table
from .values import Dense, class_name, elements, has_member, plain, read_array


@dataclass
class Space:
    nodes: list[tuple[float, float]]
    cells: list[list[int]]  # the nodes of each

    @staticmethod
    def read(space: gdb.Value) -> "Space":
        start, count = elements(space["nodes"])
        xy = read_array("d", start, 2 * count)
        unknowns = [int(i) for i in read_array("i", *elements(space["unknowns"]))]
        per_cell = int(space["per_cell"])
        cells = [unknowns[i:i + per_cell] for i in range(0, len(unknowns), per_cell)]
        return Space(list(zip(xy[::2], xy[1::2])), cells)


@dataclass
class Field:
    name: str
    space: Space
    components: list[Sequence[float]]

    def labels(self) -> list[str]:
        if len(self.components) == 1:
            return [self.name]
        return [f"{self.name[0]}{c + 1}{self.name[1:]}" for c in range(len(self.components))]


def arguments_of_all_frames() -> Iterator[gdb.Value]:
    frame = gdb.selected_frame()
    while True:
        if frame.function() is not None:
            block = frame.block()
            while block.function is None and block.superblock is not None:
                block = block.superblock
            symbols = cast(Iterable[gdb.Symbol], block)
            yield from (frame.read_var(symbol) for symbol in symbols if symbol.is_argument)
        older = frame.older()
        if older is None:
            return
        frame = older


def find_discretisation() -> gdb.Value:
    """That of the selected frame, or of the nearest caller that has one."""
    if gdb.selected_thread() is None:
        raise gdb.GdbError("the program is not running")
    for argument in arguments_of_all_frames():
        try:
            value = plain(argument)
        except gdb.error:  # a void*
            continue
        for member in ("d_", "d"):
            if has_member(value, member):
                value = plain(value[member])
        if class_name(value.type) == "std::shared_ptr":
            value = plain(value["_M_ptr"])
        if class_name(value.type) == "elsa::Discretisation":
            return value
    raise gdb.GdbError("there is no mesh here yet. Go on to elsa::take_step")


class Spaces:
    def __init__(self) -> None:
        d = find_discretisation()
        self.p2 = Space.read(d["space"])
        self.pressure = Space.read(d["pressure_space"])
        self.components = int(d["problem"]["components"])

    def split(self, values: Sequence[float], sign: str) -> list[Field]:
        """A vector's size tells what it holds."""
        nodes = len(self.p2.nodes)
        size = self.components * nodes
        system = size + len(self.pressure.nodes)

        def field(name: str, start: int) -> Field:
            starts = range(start, start + size, nodes)
            return Field(name, self.p2, [values[i:i + nodes] for i in starts])

        def pressure(name: str, end: int) -> Field:
            return Field(name, self.pressure, [values[end - len(self.pressure.nodes):end]])

        if len(values) == size:
            return [field("z" + sign, 0)]
        if len(values) == system:
            return [field("z" + sign, 0), pressure("p" + sign, system)]
        if len(values) in (2 * system, 2 * system + nodes):
            heat = [Field("T", self.p2, [values[2 * system:]])] if len(values) > 2 * system else []
            return [field("u", 0), pressure("p", system),
                    field("b", system), pressure("r", 2 * system), *heat]
        if len(values) == nodes:
            return [Field(sign or "f", self.p2, [values])]
        if len(values) == len(self.pressure.nodes):
            return [pressure("p" + sign, len(values))]
        raise gdb.GdbError(
            f"this vector has {len(values)} entries. A field has {size}, or {system} with its "
            "pressure; is it set yet?"
        )

    def fields_in(self, value: gdb.Value, sign: str = "") -> list[Field]:
        """Of a Vector, a State, or a Level, a Stage or a Solution with its State."""
        value = plain(value)
        name = class_name(value.type)
        if name in ("elsa::Level", "elsa::Stage", "elsa::Solution"):
            return self.fields_in(value["z"])
        if name == "std::vector" and elements(value)[1] in (2, 3):
            start, count = elements(value)
            return [field for k in range(count) for field in self.fields_in(start[k], "+-T"[k])]
        if name != "Eigen::Matrix" or not has_member(value["m_storage"], "m_rows"):
            raise gdb.GdbError("this is not a field, nor a State that has been set, nor a Stage")
        vector = Dense(value)
        if not 0 <= vector.rows <= 8 * self.components * len(self.p2.nodes):
            raise gdb.GdbError("this vector is not set yet")
        return self.split(read_array("d", vector.data, vector.rows), sign)


def evaluate(expression: str) -> tuple[Spaces, list[Field]]:
    spaces = Spaces()
    try:
        return spaces, spaces.fields_in(gdb.parse_and_eval(expression)) if expression else []
    except gdb.error as error:
        raise gdb.GdbError(str(error)) from None


def node_table(space: Space, fields: list[Field]) -> str:
    """The vertices come first, so a continuous pressure fills the top of its column."""
    rows = [["node", "x", "y"] + [label for field in fields for label in field.labels()]]
    columns = [component for field in fields for component in field.components]
    for i, (x, y) in enumerate(space.nodes):
        values = [number(column[i]) if i < len(column) else "" for column in columns]
        rows.append([str(i), number(x), number(y), *values])
    return table(rows) + "\n"


class FieldCommand(gdb.Command):
    """field Z: a row for each node, with its number, its position and the values there.

    Z is a field, a State, a Stage, or a system's unknowns, which have their pressures too.
    """

    def __init__(self) -> None:
        super().__init__("field", gdb.COMMAND_DATA, gdb.COMPLETE_EXPRESSION)

    def invoke(self, argument: str, from_tty: bool) -> None:
        spaces, fields = evaluate(argument)
        is_continuous = spaces.pressure.cells == [cell[:3] for cell in spaces.p2.cells]
        together = [field for field in fields if is_continuous or field.space is spaces.p2]
        apart = [field for field in fields if not is_continuous and field.space is not spaces.p2]
        if together or not apart:
            gdb.write(node_table(spaces.p2, together))
        if apart:
            gdb.write("The pressure has three nodes of its own in each cell:\n")
            gdb.write(node_table(spaces.pressure, apart))

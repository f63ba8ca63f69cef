"""What gdb learns about Elsa. notes/debugging.md shows it in use."""

from . import drawing, entries, fields, printers, stepping


def install() -> None:
    printers.install()
    entries.install()
    stepping.install()
    fields.FieldCommand()
    drawing.DrawCommand()

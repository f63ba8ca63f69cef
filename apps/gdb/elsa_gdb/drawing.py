"""The command `draw`: a picture of the mesh or of a field, as an SVG file."""

import html
import math
import os
import re
from collections import Counter
from typing import Iterator, Sequence

import gdb

from .fields import Field, Space, evaluate

Point = tuple[float, float]
Barycentric = tuple[float, float, float]

FOLDER = "build/drawings"
SIDE = 480  # pixels, of the domain's longer side
MARGIN = 50
SIGNED = [(33, 102, 172), (146, 197, 222), (247, 247, 247), (244, 165, 130), (178, 24, 43)]
UNSIGNED = [(255, 255, 217), (199, 233, 180), (127, 205, 187), (65, 182, 196), (29, 145, 192)]


class View:
    """From the plane to pixels."""

    def __init__(self, space: Space) -> None:
        xs, ys = zip(*space.nodes)
        self.left, self.right, self.bottom, self.top = min(xs), max(xs), min(ys), max(ys)
        width, height = self.right - self.left, self.top - self.bottom
        self.scale = (2 if width > 2.5 * height else 1) * SIDE / max(width, height)
        self.width, self.height = width * self.scale, height * self.scale

    def pixel(self, point: Point) -> Point:
        return (point[0] - self.left) * self.scale, (self.top - point[1]) * self.scale

    def path(self, points: Sequence[Point]) -> str:
        return "M" + "L".join("{:.2f} {:.2f}".format(*self.pixel(point)) for point in points) + "z"


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.2f}" y="{y:.2f}" {style}>{html.escape(words)}</text>'


def colour(palette: list[tuple[int, int, int]], share: float) -> str:
    if not math.isfinite(share):
        return "black"
    place = min(max(share, 0), 1) * (len(palette) - 1)
    k = min(int(place), len(palette) - 2)
    mixed = (round(a + (place - k) * (b - a)) for a, b in zip(palette[k], palette[k + 1]))
    return "#" + "".join(f"{channel:02x}" for channel in mixed)


def interpolate(values: Sequence[float], cell: list[int], at: Barycentric) -> float:
    """With the P1 or the P2 basis, as in fem/element.hpp."""
    basis = list(at)
    if len(cell) == 6:
        basis = [a * (2 * a - 1) for a in at] + [4 * at[i] * at[(i + 1) % 3] for i in range(3)]
    return sum(phi * values[node] for phi, node in zip(basis, cell))


def small_triangles(cuts: int) -> Iterator[list[Barycentric]]:
    for i in range(cuts):
        for j in range(cuts - i):
            upright = [(i, j), (i + 1, j), (i, j + 1)]
            turned = [(i + 1, j), (i + 1, j + 1), (i, j + 1)]
            for corners in [upright, turned] if i + j + 1 < cuts else [upright]:
                yield [(1 - (a + b) / cuts, a / cuts, b / cuts) for a, b in corners]


def patches(space: Space, components: list[Sequence[float]]) -> Iterator[tuple[list[Point], float]]:
    """Small triangles, each with the value at its centre: a scalar, or a vector's length."""
    xs, ys = zip(*space.nodes)
    shapes = list(small_triangles(max(1, round(math.sqrt(6000 / len(space.cells))))))
    for cell in space.cells:
        for shape in shapes:
            a, b, c = (sum(share) / 3 for share in zip(*shape))
            values = [interpolate(component, cell, (a, b, c)) for component in components]
            corners = [(interpolate(xs, cell, at), interpolate(ys, cell, at)) for at in shape]
            yield corners, values[0] if len(values) == 1 else math.hypot(*values)


def edges(space: Space, view: View, opacity: float) -> str:
    path = "".join(view.path([space.nodes[i] for i in cell[:3]]) for cell in space.cells)
    return f'<path d="{path}" fill="none" stroke="black" stroke-width="0.5" opacity="{opacity}"/>'


def arrows(space: Space, view: View, first: Sequence[float], second: Sequence[float]) -> str:
    """From the nodes, but only one in each square of a coarse grid."""
    gap = max(22, math.sqrt(view.width * view.height / len(space.nodes)))
    lengths = [math.hypot(a, b) for a, b in zip(first, second)]
    longest = max(filter(math.isfinite, lengths), default=0)
    taken: Counter[tuple[int, int]] = Counter()
    path = ""
    for node, a, b, length in zip(space.nodes, first, second, lengths):
        x, y = view.pixel(node)
        square = round(x / gap), round(y / gap)
        taken[square] += 1
        if taken[square] > 1 or not 0.02 * longest < length <= longest:
            continue
        stretch = min(0.9 * gap, 0.9 * MARGIN) / longest
        dx, dy = stretch * a, -stretch * b
        path += f"M{x:.1f} {y:.1f}l{dx:.1f} {dy:.1f}"
        for side in (0.15, -0.15):
            path += f"M{x + dx:.1f} {y + dy:.1f}l{side * dy - dx / 4:.1f} {-side * dx - dy / 4:.1f}"
    return f'<path d="{path}" fill="none" stroke="black"/>'


def colour_bar(view: View, palette: list[tuple[int, int, int]], low: float, high: float) -> str:
    top = view.height + 42
    bar = "".join(
        f'<rect x="{70 + 4 * k}" y="{top:.0f}" width="5" height="12" '
        f'fill="{colour(palette, k / 49)}"/>'
        for k in range(50)
    )
    return (bar + text(64, top + 11, f"{low:.3g}", 'text-anchor="end"')
            + text(277, top + 11, f"{high:.3g}"))


def colour_panel(title: str, space: Space, components: list[Sequence[float]], view: View) -> str:
    pieces = list(patches(space, components))
    finite = [value for _, value in pieces if math.isfinite(value)] or [0]
    low, high = min(finite), max(finite)
    palette = SIGNED if low < 0 < high else UNSIGNED
    if palette is SIGNED:
        low, high = min(low, -high), max(high, -low)
    svg = ""
    for corners, value in pieces:
        paint = colour(palette, (value - low) / (high - low or 1))
        svg += f'<path d="{view.path(corners)}" fill="{paint}" stroke="{paint}"/>'
    svg += edges(space, view, 0.25)
    if len(components) == 2:
        svg += arrows(space, view, *components)
    return svg + text(0, -22, title, 'font-size="18"') + colour_bar(view, palette, low, high)


def field_panels(field: Field, view: View) -> Iterator[str]:
    title = field.name if len(field.components) == 1 else f"{field.name}: arrows, and their length"
    yield colour_panel(title, field.space, field.components[:2], view)
    if len(field.components) == 3:
        yield colour_panel(field.labels()[2], field.space, field.components[2:], view)


def mesh_panel(space: Space, view: View) -> str:
    """Each number is as large as its cell allows. On a fine mesh, zoom in."""
    svg = edges(space, view, 0.5) + text(0, -22, "nodes, and in red the cells", 'font-size="18"')
    sizes: dict[int, float] = {}

    def label(point: Point, number: int, size: float, paint: str) -> str:
        x, y = view.pixel(point)
        style = f'font-size="{size:.2f}" text-anchor="middle"'
        halo = f'{style} stroke="white" stroke-width="{size / 2:.2f}" stroke-linejoin="round"'
        layers = halo, f'{style} fill="{paint}"'
        return "".join(text(x, y + size / 3, str(number), layer) for layer in layers)

    for k, cell in enumerate(space.cells):
        corners = [space.nodes[i] for i in cell[:3]]
        shortest = min(math.dist(corners[i], corners[i - 1]) for i in range(3))
        size = min(16, shortest * view.scale / 7)
        sizes.update({node: min(size, sizes.get(node, size)) for node in cell})
        x, y = (sum(coordinates) / 3 for coordinates in zip(*corners))
        svg += label((x, y), k, 0.8 * size, "#b2182b")
    return svg + "".join(label(space.nodes[i], i, size, "black") for i, size in sizes.items())


def page(caption: str, panels: list[str], view: View) -> str:
    width, height = max(view.width, 320) + 2 * MARGIN, view.height + 2 * MARGIN + 20
    across = 1 if view.width > SIDE + 1 else min(len(panels), 2)
    down = math.ceil(len(panels) / across)
    domain = f"[{view.left:g}, {view.right:g}] × [{view.bottom:g}, {view.top:g}]"
    body = "".join(
        f'<g transform="translate({k % across * width + MARGIN:.0f} '
        f'{k // across * height + MARGIN + 30:.0f})">{panel}</g>\n'
        for k, panel in enumerate(panels)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across * width:.0f}" '
        f'height="{down * height + 30:.0f}" font-family="sans-serif" font-size="14">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n'
        f'{text(MARGIN, 24, f"{caption}, on {domain}")}\n{body}</svg>\n'
    )


class DrawCommand(gdb.Command):
    """draw [Z]: writes a picture of Z, or of the mesh with its node numbers.

    Z is anything that `field` takes. Open the file in a browser, and reload it after each `draw`.
    """

    def __init__(self) -> None:
        super().__init__("draw", gdb.COMMAND_DATA, gdb.COMPLETE_EXPRESSION)

    def invoke(self, argument: str, from_tty: bool) -> None:
        spaces, fields = evaluate(argument)
        view = View(spaces.p2)
        panels = [panel for field in fields for panel in field_panels(field, view)]
        svg = page(argument or "the mesh", panels or [mesh_panel(spaces.p2, view)], view)
        name = "-".join(re.findall(r"\w+", argument)) or "mesh"
        path = os.path.join(FOLDER, name + ".svg")
        try:
            os.makedirs(FOLDER, exist_ok=True)
            with open(path, "w", encoding="utf-8") as file:
                file.write(svg)
        except OSError as error:
            raise gdb.GdbError(f"cannot write {path}: {error.strerror}") from None
        gdb.write(f"Wrote {path}\n")

"""Draws a grid of log-log line charts as SVG."""
import math
from dataclasses import dataclass
from typing import Callable

WIDTH, HEIGHT = 320, 240  # of one panel, with its margins
LEFT, RIGHT, TOP, BOTTOM = 62, 18, 30, 44
LEGEND = 30
# Told apart by the dashes too, and by colours that survive colour blindness.
STYLES = ('stroke="#0072b2"', 'stroke="#d55e00" stroke-dasharray="7 3"', 'stroke="#009e73" stroke-dasharray="2 3"')


@dataclass
class Panel:
    title: str
    unit: str  # of the values: s or B
    lines: dict[str, list[tuple[float, float]]]  # by name: pairs of length and value


def power_label(power: int, unit: str) -> str:
    """10 to the power with a metric prefix, such as 100 ms."""
    prefix = {-2: "µ", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}[power // 3]
    return f"{10 ** (power % 3)}{' ' if unit else ''}{prefix}{unit}"


def axis(values: list[float], start: float, end: float) -> tuple[range, Callable[[float], float]]:
    """The powers of ten that span the values, and the map from a value to its place."""
    low = math.floor(math.log10(min(values)))
    high = max(low + 1, math.ceil(math.log10(max(values))))
    return range(low, high + 1), lambda value: round(start + (end - start) * (math.log10(value) - low) / (high - low), 1)


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{content}</text>'


def draw_panel(panel: Panel) -> list[str]:
    points = [point for line in panel.lines.values() for point in line]
    right, bottom = WIDTH - RIGHT, HEIGHT - BOTTOM
    x_powers, x = axis([length for length, _ in points], LEFT, right)
    y_powers, y = axis([value for _, value in points], bottom, TOP)
    middle = (LEFT + right) / 2
    parts = [f'<g font-weight="bold">{text(middle, TOP - 12, panel.title)}</g>', text(middle, HEIGHT - 12, "input bytes")]
    for power in x_powers:
        parts += [f'<path d="M{x(10 ** power)} {TOP}V{bottom}" stroke="#ddd"/>',
                  text(x(10 ** power), bottom + 15, power_label(power, ""))]
    for power in y_powers:
        parts += [f'<path d="M{LEFT} {y(10 ** power)}H{right}" stroke="#ddd"/>',
                  text(LEFT - 6, y(10 ** power) + 4, power_label(power, panel.unit), "end")]
    for line, style in zip(panel.lines.values(), STYLES):
        places = " ".join(f"{x(length)},{y(value)}" for length, value in sorted(line))
        parts.append(f'<polyline points="{places}" fill="none" stroke-width="2" {style}/>')
    return parts


def draw(columns: list[list[Panel]]) -> str:
    """Every panel has the same line names, in one order."""
    width, height = WIDTH * len(columns), LEGEND + HEIGHT * len(columns[0])
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
             'font-family="sans-serif" font-size="11">', '<rect width="100%" height="100%" fill="white"/>']
    for i, (name, style) in enumerate(zip(columns[0][0].lines, STYLES)):
        parts += [f'<path d="M{LEFT + 130 * i} 16h32" stroke-width="2" {style}/>', text(LEFT + 130 * i + 38, 20, name, "start")]
    for i, column in enumerate(columns):
        for j, panel in enumerate(column):
            parts += [f'<g transform="translate({i * WIDTH} {LEGEND + j * HEIGHT})">', *draw_panel(panel), "</g>"]
    return "\n".join([*parts, "</svg>\n"])

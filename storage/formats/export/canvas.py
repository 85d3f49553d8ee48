"""An SVG picture with a heading and two axes, in the subset that both browsers and Qt draw."""

import html
import math
from collections.abc import Iterable, Sequence

from storage.formats.export.text import printable

WIDTH, LEFT, RIGHT, TOP = 720, 150, 690, 28
_BELOW = 40
_TEXT, _MUTED, _GRID = "#1c2430", "#566070", "#e1e5eb"

Span = tuple[float, float]
Ticks = Iterable[tuple[float, str]]


def escaped(text: str) -> str:
    return html.escape(printable(text))


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"


def value_ticks(values: Sequence[float]) -> list[tuple[float, str]]:
    """Round numbers, of which the first and the last enclose the values."""
    low, high = min(values, default=0), max(values, default=0)
    if high - low <= 1e-9 * max(abs(high), 1):
        high = low + (abs(low) / 10 if abs(low) > 1e-9 else 1)
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if 5 * power * factor >= high - low)
    places = max(0, -math.floor(math.log10(step) + 1e-9))
    counts = range(math.floor(low / step), math.ceil(high / step) + 1)
    return [(count * step, f"{count * step:,.{places}f}") for count in counts]


class Canvas:
    """`across` runs from left to right and `up` from bottom to top, over `height` pixels."""

    def __init__(self, title: str, height: int, across: Span, up: Span) -> None:
        self._title, self._bottom, self._across, self._up = title, TOP + height, across, up
        self._parts: list[str] = []
        self.text(0, 15, shortened(title, 90), look=f'fill="{_TEXT}" font-size="13" font-weight="bold"')

    def x(self, value: float) -> float:
        return LEFT + (RIGHT - LEFT) * (value - self._across[0]) / (self._across[1] - self._across[0])

    def y(self, value: float) -> float:
        return self._bottom - (self._bottom - TOP) * (value - self._up[0]) / (self._up[1] - self._up[0])

    def text(
        self, x: float, y: float, text: str, anchor: str = "start", look: str = f'fill="{_MUTED}"'
    ) -> None:
        self._parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {look}>{escaped(text)}</text>'
        )

    def line(self, points: Iterable[Span], color: str, width: float = 1.5, dashed: bool = False) -> None:
        look = f'fill="none" stroke="{color}" stroke-width="{width}"' + ' stroke-dasharray="5 3"' * dashed
        self._parts.append(f'<polyline points="{self._placed(points)}" {look}/>')

    def area(self, points: Iterable[Span], color: str) -> None:
        self._parts.append(f'<polygon points="{self._placed(points)}" fill="{color}"/>')

    def bar(self, row: int, start: float, end: float, color: str) -> None:
        left, right = sorted((self.x(start), self.x(end)))
        size = f'width="{max(right - left, 1.5):.1f}" height="12" rx="2"'
        self._parts.append(f'<rect x="{left:.1f}" y="{self.y(row + 0.5) - 6:.1f}" {size} fill="{color}"/>')

    def dot(self, x: float, y: float, radius: int, color: str) -> None:
        self._parts.append(f'<circle cx="{self.x(x):.1f}" cy="{self.y(y):.1f}" r="{radius}" fill="{color}"/>')

    def bottom_axis(self, ticks: Ticks, title: str) -> None:
        for value, label in ticks:
            self.line([(value, end) for end in self._up], _GRID, 0.7)
            self.text(self.x(value), self._bottom + 15, label, "middle")
        self.text((LEFT + RIGHT) / 2, self._bottom + 31, title, "middle")

    def left_axis(self, ticks: Ticks) -> None:
        for value, label in ticks:
            self.line([(end, value) for end in self._across], _GRID, 0.7)
            self.text(LEFT - 8, self.y(value) + 4, shortened(label, 22), "end")

    def legend(self, entries: Sequence[tuple[str, str]]) -> None:
        for index, (name, color) in enumerate(entry for entry in entries if entry[0]):
            if (y := TOP + 14 * index) < self._bottom:
                self._parts.append(f'<rect x="0" y="{y}" width="9" height="9" fill="{color}"/>')
                self.text(13, y + 9, shortened(name, 14))

    def svg(self) -> str:
        return (
            f'<svg viewBox="0 0 {WIDTH} {self._bottom + _BELOW}" role="img" aria-label="{escaped(self._title)}" '
            f'font-family="sans-serif" font-size="11">{"".join(self._parts)}</svg>'
        )

    def _placed(self, points: Iterable[Span]) -> str:
        return " ".join(f"{self.x(x):.1f},{self.y(y):.1f}" for x, y in points)

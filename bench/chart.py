"""An SVG bar chart of each family's ratio, on a logarithmic axis."""

import math
from html import escape

from layout import figure
from records import Comparison

LEFT, PLOT, RIGHT, TOP, ROW = 170, 480, 130, 56, 24
COLOURS = ("#2a6fb0", "#c8701e", "#3d8f5a", "#8a5aa8")


def text(x: float, y: float, content: str, anchor: str = "start", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{extra}>{escape(content)}</text>'


def draw(comparisons: list[Comparison]) -> str:
    peers = list(dict.fromkeys(comparison.peer for comparison in comparisons))
    bars = [comparison for comparison in comparisons if comparison.finished]
    bars.sort(key=lambda bar: (peers.index(bar.peer), -bar.ratio))
    powers = [math.log10(bar.ratio) for bar in bars]
    low, high = math.floor(min([0, *powers])), math.ceil(max([1, *powers]))
    width, bottom = LEFT + PLOT + RIGHT, TOP + ROW * len(bars)

    def x_of(power: float) -> float:
        return LEFT + PLOT * (power - low) / (high - low)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {bottom + 32}"'
        f' width="{width}" font-family="sans-serif" font-size="13" fill="#222">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(16, 24, "How many times faster clpq is", extra=' font-size="16" font-weight="bold"'),
        text(16, 43, "The peer's time over clpq's: geometric mean of the cases that both finish"),
    ]
    for tick in range(low, high + 1):
        colour = "#ddd" if tick else "#222"
        parts.append(f'<path d="M{x_of(tick):.1f} {TOP}V{bottom + 4}" stroke="{colour}"/>')
        parts.append(text(x_of(tick), bottom + 20, f"{10.0**tick:,g}", "middle"))
    for row, (bar, power) in enumerate(zip(bars, powers)):
        y = TOP + ROW * row
        start, end = sorted((x_of(0), x_of(power)))
        colour = COLOURS[peers.index(bar.peer) % len(COLOURS)]
        parts += [
            text(LEFT - 10, y + 17, bar.family, "end"),
            f'<rect x="{start:.1f}" y="{y + 4}" width="{end - start:.1f}" height="{ROW - 7}"'
            f' fill="{colour}"/>',
            text(end + 6, y + 17, f"{figure(bar.ratio)} × {bar.peer}"),
        ]
    return "\n".join([*parts, "</svg>\n"])

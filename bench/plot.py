"""The picture of the experiment: one panel for each kind of signature."""

from math import ceil, floor
from statistics import median

COLOURS = {"simon": "#d55e00", "joux": "#0072b2", "auto": "#009e73"}
PANEL, HEIGHT, LEFT, TOP = 230, 220, 50, 70


def text(x: float, y: float, content: object, anchor: str = "middle", colour: str = "black") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{content}</text>'


def plot(samples: dict[tuple[str, str, int], list[float]]) -> str:
    """From values by kind, algorithm and dimension: a line through the medians, and bars over the ranges."""
    kinds, dimensions = list(dict.fromkeys(key[0] for key in samples)), sorted({key[2] for key in samples})
    low, high = floor(min(map(min, samples.values()))), ceil(max(map(max, samples.values()))) + 1

    def y(value: float) -> float:
        return TOP + HEIGHT * (high - value) / (high - low)

    parts = [text(LEFT, 22, "log₂ of the first vector's norm over |det|^(1/n): median and range", "start")]
    parts += [
        text(560 + 60 * i, 22, f"● {name}", "start", colour)
        for i, (name, colour) in enumerate(COLOURS.items())
    ]
    for panel, kind in enumerate(kinds):
        left = LEFT + panel * (PANEL + 15)
        xs = [left + PANEL * (i + 0.5) / len(dimensions) for i in range(len(dimensions))]
        parts += [
            text(left + PANEL / 2, TOP - 12, kind),
            text(left + PANEL / 2, TOP + HEIGHT + 38, "dimension"),
        ]
        parts += [text(x, TOP + HEIGHT + 18, n) for x, n in zip(xs, dimensions, strict=True)]
        for tick in range(low + low % 2, high + 1, 2):
            parts.append(
                f'<path d="M{left} {y(tick):.0f}h{PANEL}" stroke="{"#e4e4e4" if tick else "#888"}"/>'
            )
            parts += [text(LEFT - 6, y(tick) + 4, tick, "end")] if panel == 0 else []
        for shift, (algorithm, colour) in enumerate(COLOURS.items(), -1):
            points = [
                (x + 7 * shift, samples[kind, algorithm, n]) for x, n in zip(xs, dimensions, strict=True)
            ]
            line = " ".join(f"{x:.0f},{y(median(values)):.0f}" for x, values in points)
            parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}"/>')
            for x, values in points:
                parts.append(
                    f'<path d="M{x:.0f} {y(min(values)):.0f}V{y(max(values)):.0f}" stroke="{colour}"/>'
                )
                parts.append(f'<circle cx="{x:.0f}" cy="{y(median(values)):.0f}" r="3.5" fill="{colour}"/>')
    opening = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 790 340" style="font: 13px sans-serif">'
    return "\n".join([opening, '<rect width="790" height="340" fill="white"/>', *parts, "</svg>\n"])

"""Show measured figures beside their targets, as a Markdown table and as a chart."""
from dataclasses import dataclass
from html import escape
from itertools import groupby


@dataclass
class Figure:
    what: str
    scene: str
    value: float
    most: float
    unit: str = ""
    detail: str = ""

    def text(self) -> str:
        return f"{self.value:.{0 if self.value >= 20 else 2}f}{self.unit}"


def table_header() -> str:
    return "| Measure | Scene | Result | At most |\n|---|---|---|---|"


def table_row(figure: Figure) -> str:
    detail = f" ({figure.detail})" if figure.detail else ""
    verdict = ", **missed**" if figure.value > figure.most else ""
    return (f"| {figure.what} | {figure.scene} | {figure.text()}{detail} "
            f"| {figure.most:g}{figure.unit}{verdict} |")


def chart(figures: list[Figure]) -> str:
    """An SVG with a bar for each figure, scaled so that every target lies on one line."""
    left, to_target, width, row = 380, 300, 780, 17
    shapes = []
    y = 34
    for what, group in groupby(figures, lambda figure: figure.what):
        shapes.append(f'<text x="12" y="{y + 11}" font-weight="bold">{escape(what)}</text>')
        for figure in group:
            length = to_target * min(figure.value / figure.most, 1.1)
            color = "#c8553d" if figure.value > figure.most else "#3f7cac"
            shapes += [
                f'<text x="{left - 8}" y="{y + 11}" text-anchor="end">{figure.scene}</text>',
                f'<rect x="{left}" y="{y}" width="{length:.0f}" height="13" fill="{color}"/>',
                f'<text x="{left + length + 6:.0f}" y="{y + 11}">{figure.text()}</text>']
            y += row
        y += row // 2
    line = left + to_target
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{y}" '
        'font-family="sans-serif" font-size="12" fill="#222">',
        f'<rect width="{width}" height="{y}" fill="#fff"/>',
        f'<path d="M{line} 26V{y - 8}" stroke="#bbb"/>',
        f'<text x="{line}" y="20" text-anchor="middle">target</text>',
        *shapes, "</svg>\n"])

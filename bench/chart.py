"""Draws docs/performance.svg from the table of goals in docs/performance.md."""

import html
import math
import re
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"
LEFT, DOUBLING, ROW = 430, 85, 24


def bar(row: int, work: str, peer: str, ratio: float) -> str:
    y, length = 44 + row * ROW, math.log2(ratio) * DOUBLING
    return (
        f'<text x="{LEFT - 10}" y="{y + 13}" text-anchor="end">{html.escape(work)}: <tspan font-weight="bold">'
        f'{html.escape(peer)}</tspan></text><rect x="{LEFT}" y="{y}" width="{length:.0f}" height="17" fill="#2b6cb0"/>'
        f'<text x="{LEFT + length + 6:.0f}" y="{y + 13}">{ratio}×</text>\n'
    )


def main() -> None:
    pattern = r"^\| (.+?) \| (.+?) \| .+? \| \**([\d.]+) times as fast"
    rows = re.findall(pattern, (DOCS / "performance.md").read_text(), re.MULTILINE)
    bars = "".join(bar(n, work, peer, float(ratio)) for n, (work, peer, ratio) in enumerate(rows))
    (DOCS / "performance.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="820" height="{56 + len(rows) * ROW}" '
        'font-family="sans-serif" font-size="13">\n<rect width="100%" height="100%" fill="white"/>\n'
        f'<text x="410" y="24" text-anchor="middle" font-size="15">How many times as fast as each peer, on a '
        f"logarithmic scale</text>\n{bars}</svg>\n"
    )


main()

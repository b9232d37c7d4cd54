#!/usr/bin/env python3
"""Makes workbench.svg: runs the workbench in tmux, presses F5, and draws the cells of its screen."""

import html
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COLUMNS, ROWS, WIDTH, HEIGHT, MARGIN = 160, 31, 8.4, 17, 10
PAPER, INK = "#1b1f27", "#d7dce4"
PALETTE = ["#1b1f27", "#f2777a", "#8fd694", "#f0c674", "#7fb0f5", "#d6a0e8", "#6fd3dc", INK]
# The column and row of each dot of a braille cell, by bit.
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


@dataclass(frozen=True)
class Style:
    colour: str = INK
    bold: bool = False
    dim: bool = False
    underlined: bool = False
    reversed: bool = False

    def after(self, codes: str) -> "Style":
        """The style after one escape sequence."""
        style = self
        for code in re.sub(r"38;5;(\d)\b", r"3\1", codes or "0").split(";"):
            number = int(code)
            if number == 0:
                style = Style()
            elif 30 <= number <= 39:
                style = replace(style, colour=PALETTE[min(number - 30, 7)])
            else:
                bold, dim = style.bold or number == 1, style.dim or number == 2
                style = Style(style.colour, bold, dim, style.underlined or number == 4, style.reversed or number == 7)
        return style


def capture() -> str:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as home:
        variables = {"PATH": os.environ["PATH"], "HOME": home, "LANG": "C.UTF-8"}

        def tmux(*words: str) -> str:
            command = ["tmux", "-u", "-f", "/dev/null", "-S", f"{home}/socket", *words]
            return subprocess.run(command, cwd=home, env=variables, check=True, capture_output=True, text=True).stdout

        tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), str(ROOT / "target/release/sae"))
        time.sleep(1)
        tmux("send-keys", "F5")
        time.sleep(1)
        screen = tmux("capture-pane", "-p", "-e", "-N")
        tmux("kill-server")
        return screen


def draw(text: str, column: int, row: int, style: Style) -> str:
    x, y = MARGIN + column * WIDTH, MARGIN + row * HEIGHT
    paint = f'fill="{PAPER if style.reversed else style.colour}"' + ' opacity=".6"' * style.dim
    ground = (
        f'<rect x="{x:.1f}" y="{y}" width="{len(text) * WIDTH + 0.6:.1f}" height="{HEIGHT}" fill="{style.colour}"/>'
        * style.reversed
    )
    if "\u2800" <= text[0] <= "\u28ff":
        # Few fonts have braille at the width of their other characters.
        dots = [dot for bit, dot in enumerate(DOTS) if ord(text) >> bit & 1]
        return "".join(
            f'<circle cx="{x + (a + 0.5) * WIDTH / 2:.1f}" cy="{y + (b + 0.5) * HEIGHT / 4:.1f}" r="1.3" {paint}/>'
            for a, b in dots
        )
    if text.isspace():
        return ground
    paint += ' font-weight="bold"' * style.bold + ' text-decoration="underline"' * style.underlined
    return f'{ground}<text x="{x:.1f}" y="{y + 13}" textLength="{len(text) * WIDTH:.1f}" {paint}>{html.escape(text)}</text>'


def main() -> None:
    style, rows = Style(), []
    for row, line in enumerate(capture().splitlines()):
        column, shapes = 0, ""
        for piece in re.finditer(r"\x1b\[([0-9;]*)m|[\u2800-\u28ff]| +|[^\x1b \u2800-\u28ff]+", line):
            if piece[1] is not None:
                style = style.after(piece[1])
            else:
                shapes += draw(piece[0], column, row, style)
                column += len(piece[0])
        rows.append(shapes)
    size = f'width="{COLUMNS * WIDTH + 2 * MARGIN:.0f}" height="{ROWS * HEIGHT + 2 * MARGIN}"'
    font = 'font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="14"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}><rect {size} rx="8" fill="{PAPER}"/>'
    (ROOT / "docs/workbench.svg").write_text("\n".join([head, *rows, "</svg>\n"]))


if __name__ == "__main__":
    main()

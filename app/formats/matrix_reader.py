"""Reads rows of numbers, with or without names for the rows and columns."""

import csv
import re
from dataclasses import dataclass
from fractions import Fraction

from app.formats.errors import Limits, TooLarge, Unreadable
from app.formats.side_lines import at_line, numbered_lines
from app.formats.written import Written

MOST_LINES = 16  # rows, and columns
_WORD = re.compile(r"[^\W\d_](?<![\d.][eE])")


@dataclass(frozen=True)
class Matrix:
    rows: tuple[tuple[Fraction, ...], ...]
    row_names: tuple[str, ...] = ()
    column_names: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[tuple[Fraction, ...], ...]:
        return tuple(zip(*self.rows, strict=True))

    def row_name(self, row: int) -> str:
        return self.row_names[row] if row < len(self.row_names) else f"row {row + 1}"

    def column_name(self, column: int) -> str:
        return self.column_names[column] if column < len(self.column_names) else f"column {column + 1}"

    @property
    def names(self) -> tuple[list[str], list[str]]:
        """Of the rows, and of the columns."""
        return [*map(self.row_name, range(len(self.rows)))], [*map(self.column_name, range(len(self.rows[0])))]

    @property
    def text(self) -> str:
        named = zip([[name] for name in self.row_names] or [[]] * len(self.rows), self.rows, strict=True)
        lines = [[*name, *map(str, row)] for name, row in named]
        gap = "\t" if self.row_names or self.column_names else " "
        return "\n".join(gap.join(line) for line in ([*self.column_names], *lines) if line)


def _cells(line: str) -> list[str]:
    line = re.sub(r"\s*/\s*", "/", re.sub(r"[\[\](){}]|\\\\$", " ", line.replace("&", ";").replace("|", ";")))
    has_commas = ", " in line or not re.search(r"[\d,] +[-−+]?\d", line.strip())
    separator = next((mark for mark in ";\t" + "," * has_commas if mark in line), " ")
    cells = next(
        csv.reader(
            [" ".join(line.split()) if separator == " " else line.replace("\0", " ")],
            delimiter=separator,
            skipinitialspace=True,
        ),
        [],
    )
    cells = [cell.strip().replace("`", "'") for cell in cells]
    return cells[
        next((place for place, cell in enumerate(cells) if cell), len(cells)) : len(cells) - (cells[-1:] == [""])
    ]


def _is_heading(cells: list[str]) -> bool:
    return bool(_WORD.search(cells[0]) and _WORD.search(cells[-1]))


def read_matrix(text: str, limits: Limits) -> Matrix:
    if len(text) > 100_000:
        raise TooLarge(f"This is far too large: the limit is {MOST_LINES} rows and {MOST_LINES} columns.")
    lines = list(numbered_lines(text))
    if len(lines) == 1 and re.search(r"\d[ ,]+-?\d.*;|\],", lines[0][1]):  # [1 2; 3 4], or [[1, 2], [3, 4]]
        lines = [(lines[0][0], row) for row in re.split(r";|\],", lines[0][1])]
    table = [(number, cells) for number, line in lines if (cells := _cells(line))]
    first = next((place for place, (_, cells) in enumerate(table) if not _is_heading(cells)), len(table))
    if not table[first:]:
        raise Unreadable("There are no numbers here. Write one row of the matrix to a line, like “1 -2 3”.", 1, 1)
    is_named = bool(_WORD.search(table[-1][1][0]))
    first += is_named and not _WORD.search(table[first][1][0])  # a header of numbers
    width, rows = len(table[first][1]) - is_named, []
    if max(width, len(table) - first) > MOST_LINES:
        raise TooLarge(f"The limit is {MOST_LINES} rows and {MOST_LINES} columns.")
    for number, cells in table[first:]:
        with at_line(number):
            if len(cells) - is_named != width or not width:
                raise Unreadable(f"The first row has {width} numbers, and this one has {len(cells) - is_named}.")
            rows.append(tuple(Written.read(cell, limits).value for cell in cells[is_named:]))
    header = table[first - 1][1] if first else []
    column_names = header[-width:] if len(header) in (width, width + is_named) else []
    row_names = [cells[0] for _, cells in table[first:]] if is_named else []
    return Matrix(tuple(rows), tuple(name[:30] for name in row_names), tuple(name[:30] for name in column_names))

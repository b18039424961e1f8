"""The Hungarian method on a square matrix of costs: labels, tight cells, and alternating paths."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from app.lp.geometry import Vector

Cell = tuple[int, int]


@dataclass(frozen=True)
class Labelling:
    """With a `sign` of 1 the total is maximized, and the labels of a cell add up to at least its entry."""

    entries: tuple[Vector, ...]
    sign: int
    rows: Vector
    columns: Vector

    @classmethod
    def start(cls, entries: tuple[Vector, ...], sign: int) -> "Labelling":
        best = max if sign > 0 else min
        rows = tuple(map(best, entries))
        columns = tuple(best(a - u for a, u in zip(column, rows, strict=True)) for column in zip(*entries, strict=True))
        return cls(entries, sign, rows, columns)

    @cached_property
    def slacks(self) -> dict[Cell, Fraction]:
        return {
            (i, j): self.sign * (self.rows[i] + self.columns[j] - entry)
            for i, row in enumerate(self.entries)
            for j, entry in enumerate(row)
        }

    @cached_property
    def tight(self) -> list[Cell]:
        return [cell for cell, slack in self.slacks.items() if not slack]

    def neighbours(self, rows: Collection[int]) -> set[int]:
        return {j for i, j in self.tight if i in rows}

    def search(self, matching: Collection[Cell]) -> tuple[list[Cell] | None, list[int]]:
        """An augmenting path, if there is one; and the rows that alternating paths reach from the unmatched ones."""
        owner = {j: i for i, j in matching}
        paths: dict[int, list[Cell]] = {i: [] for i in range(len(self.rows)) if i not in owner.values()}
        waiting = list(paths)
        for row in waiting:
            for column in sorted(self.neighbours([row])):
                if column not in owner:
                    return [*paths[row], (row, column)], waiting
                if owner[column] not in paths:
                    paths[owner[column]] = [*paths[row], (row, column), (owner[column], column)]
                    waiting.append(owner[column])
        return None, sorted(waiting)

    def step(self, rows: Collection[int]) -> Fraction:
        """The least slack between these rows and the columns in which they have no tight cell."""
        near = self.neighbours(rows)
        return min(slack for (i, j), slack in self.slacks.items() if i in rows and j not in near)

    def moved(self, rows: Collection[int], step: Fraction) -> "Labelling":
        near, change = self.neighbours(rows), self.sign * step
        return Labelling(
            self.entries,
            self.sign,
            tuple(u - change * (i in rows) for i, u in enumerate(self.rows)),
            tuple(v + change * (j in near) for j, v in enumerate(self.columns)),
        )


def is_matching(cells: Collection[Cell]) -> bool:
    return len({i for i, _ in cells}) == len({j for _, j in cells}) == len(cells)

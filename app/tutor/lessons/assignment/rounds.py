"""The questions of the Hungarian method: label, match, augment, and move the labels when no path is left."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from app.formats import document
from app.formats.document import Entry, Table
from app.formats.matrix_reader import Matrix
from app.formats.text import point_text
from app.lp.assignment import Cell, Labelling, is_matching
from app.lp.expression import Point
from app.lp.geometry import Vector
from app.tutor.findings import Finding
from app.tutor.questions.grid import Blank, Grid, Slip
from app.tutor.questions.question import Pick, PickMany, Question
from app.tutor.questions.rows import one_box


@dataclass(frozen=True)
class State:
    labels: tuple[Vector, Vector] | None = None
    knows_tight: bool = False
    matching: tuple[Cell, ...] | None = None
    has_path: bool | None = None
    stuck: tuple[int, ...] | None = None  # rows whose tight cells lie in fewer columns
    step: Fraction | None = None
    is_totalled: bool = False


def _id(cell: Cell) -> str:
    return f"{cell[0] + 1},{cell[1] + 1}"


def _by_id(labels: Labelling) -> Point:
    return {
        f"{stem}{n}": label
        for stem, line in (("u", labels.rows), ("v", labels.columns))
        for n, label in enumerate(line, 1)
    }


@dataclass(frozen=True)
class Round:
    square: Matrix
    sign: int
    state: State

    @cached_property
    def labels(self) -> Labelling:
        entries, given = self.square.rows, self.state.labels
        return Labelling(entries, self.sign, *given) if given else Labelling.start(entries, self.sign)

    @property
    def matching(self) -> tuple[Cell, ...]:
        return self.state.matching or ()

    @property
    def size(self) -> int:
        return len(self.square.rows)

    @property
    def rule(self) -> str:
        return f"In every cell, `u + v` must be at {'least' if self.sign > 0 else 'most'} the entry."

    def name(self, cell: Cell) -> str:
        return f"({self.square.row_name(cell[0])}, {self.square.column_name(cell[1])})"

    def table(self, *, cells: Collection[Cell] = (), picks_rows: bool = False, blanks: Collection[str] = ()) -> Table:
        state, labels, stuck = self.state, _by_id(self.labels), self.state.stuck or ()

        def entry(cell: Cell) -> Entry:
            mood: document.Mood = "good" if state.knows_tight and cell in self.labels.tight else ""
            text = f"`{self.square.rows[cell[0]][cell[1]]}`{'★' * (cell in self.matching)}"
            return Entry(text, mood, _id(cell) if cell in cells else None)

        def label(name: str) -> document.Cell:
            if name in blanks:
                return Entry(f"`{labels[name]} →`" if state.labels else "", blank=name)
            return labels[name]

        rows: list[list[document.Cell]] = [
            [
                Entry(self.square.row_name(i), "chosen" if i in stuck else "", str(i + 1) if picks_rows else None),
                *(entry((i, j)) for j in range(self.size)),
                label(f"u{i + 1}"),
            ]
            for i in range(self.size)
        ]
        head = ["", *(self.square.column_name(j).removeprefix("column ") for j in range(self.size)), "`u`"]
        caption = "Framed cells are tight." * state.knows_tight + " ★ is the matching." * bool(self.matching)
        return Table(caption, head, [*rows, ["`v`", *(label(f"v{j + 1}") for j in range(self.size)), ""]])

    def question(self) -> Question[State] | None:
        state = self.state
        if state.labels is None:
            return self._first_labels()
        if not state.knows_tight:
            return self._tight()
        if state.matching is None and self.labels.tight:
            return self._first_matching()
        if len(self.matching) == self.size:
            return None if state.is_totalled else self._total()
        if state.has_path is None:
            return self._is_there_a_path()
        if state.has_path:
            return self._augment()
        if state.stuck is None:
            return self._stuck_rows()
        return self._step(state.stuck) if state.step is None else self._new_labels(state.stuck, state.step)

    def _read(self, numbers: Mapping[str, Fraction]) -> Labelling:
        rows, columns = (tuple(numbers[f"{stem}{n + 1}"] for n in range(self.size)) for stem in "uv")
        return replace(self.labels, rows=rows, columns=columns)

    def _first_labels(self) -> Grid[State]:
        right = _by_id(self.labels)

        def judge(numbers: Point) -> Iterator[Finding]:
            own = self._read(numbers)
            for i, j in [cell for cell, slack in own.slacks.items() if slack < 0][:1]:
                text = (
                    f"Its labels add up to `{own.rows[i] + own.columns[j]}`, "
                    f"and its entry is `{own.entries[i][j]}`. {self.rule}"
                )
                yield Finding("labels-not-feasible", f"The cell {self.name((i, j))} is not covered", text)

        best = "largest" if self.sign > 0 else "smallest"
        return Grid(
            step="labels",
            text=f"Give each row a label `u`, and each column a label `v`. {self.rule}",
            board=[self.table(blanks=right)],
            blanks=[Blank(name, f"`{name}`", label) for name, label in right.items()],
            is_open=True,
            judge=judge,
            says=lambda numbers: f"the labels are `{point_text(numbers)}`",
            then=lambda numbers: State((self._read(numbers).rows, self._read(numbers).columns)),
            idea="An assignment uses each row and column once, so the sum of all such labels bounds its total.",
            where=f"Give each row its {best} entry. Then 0 will do for each column; "
            f"better is the {best} that is left in it, once the row labels are taken off.",
        )

    def _picking(
        self,
        cells: Sequence[Cell],
        right: Sequence[Cell],
        judge: Callable[[set[Cell]], Iterable[Finding]],
        then: Callable[[set[Cell]], State],
        **said: Any,
    ) -> PickMany[State]:
        by_id = {_id(cell): cell for cell in cells}
        return PickMany(
            board=[self.table(cells=cells)],
            options={name: self.name(cell) for name, cell in by_id.items()},
            right=[_id(cell) for cell in right],
            judge=lambda picked: judge({by_id[name] for name in picked}),
            then=lambda picked: then({by_id[name] for name in picked}),
            **said,
        )

    def _tight(self) -> PickMany[State]:
        labels = self.labels

        def judge(picked: set[Cell]) -> Iterator[Finding]:
            for i, j in sorted(picked - {*labels.tight})[:1]:
                text = (
                    f"Its labels add up to `{labels.rows[i] + labels.columns[j]}`, "
                    f"and its entry is `{labels.entries[i][j]}`."
                )
                yield Finding("cell-not-tight", f"{self.name((i, j))} is not tight", text)
            for i, _ in sorted({*labels.tight} - picked)[:1]:
                yield Finding(
                    "tight-cell-missed",
                    f"Look again at {self.square.row_name(i)}",
                    "It has a tight cell that you left out.",
                )

        return self._picking(
            list(labels.slacks),
            labels.tight,
            judge,
            lambda _: replace(self.state, knows_tight=True),
            step="tight",
            text="Pick every tight cell: one whose entry is exactly `u + v`.",
            says="Tight: {}",
            idea="An assignment reaches the bound only if all its cells are tight.",
            where="Go along each row, and add its label to each column’s.",
        )

    def _clash(self, cells: Collection[Cell], what: str) -> Iterator[Finding]:
        if not is_matching(cells):
            yield Finding(
                "not-a-matching", f"{what} two cells in one line", "Each row and each column may be used once."
            )

    def _first_matching(self) -> PickMany[State]:
        greedy: list[Cell] = []
        for cell in self.labels.tight:
            greedy += [cell] * is_matching([*greedy, cell])
        empty = Finding("matching-not-larger", "Pick at least one", "Any tight cell is a start.")
        return self._picking(
            self.labels.tight,
            greedy,
            lambda picked: self._clash(picked, "There are") if picked else [empty],
            lambda picked: replace(self.state, matching=tuple(sorted(picked))),
            step="matching",
            text="Start a matching: pick tight cells, with no two in one row or column.",
            says="Matched: {}",
            idea="It need not be the largest. It can be mended later.",
            where="Go down the rows, and take the first tight cell whose column is free.",
        )

    def _is_there_a_path(self) -> Pick[State]:
        path, _ = self.labels.search(self.matching)
        wrong = (
            Finding("path-missed", "There is one", "It may have to move a matched row to another of its tight cells.")
            if path
            else Finding("path-imagined", "Every such path gets stuck", "None of them reaches a column without a ★.")
        )
        return Pick(
            step="search",
            text="Can the matching grow, with tight cells alone?",
            board=[self.table()],
            options={"augment": "Yes, by an augmenting path", "relabel": "No, the labels must move"},
            right="augment" if path else "relabel",
            judge=lambda answer: None if (answer == "augment") == bool(path) else wrong,
            then=lambda answer: replace(self.state, has_path=answer == "augment"),
            idea="An augmenting path leads from a row without a ★ to a column without one.",
            where="From such a row go to a tight cell. If its column has a ★, go to that ★, and on along its row.",
        )

    def _augment(self) -> PickMany[State]:
        old = {*self.matching}

        def grown(picked: set[Cell]) -> set[Cell]:
            """The path may be given with its matched cells or without; or the new matching itself may be."""
            readings = (
                old ^ picked,
                {cell for cell in old if all(cell[0] != i and cell[1] != j for i, j in picked)} | picked,
            )
            return next((cells for cells in readings if is_matching(cells) and len(cells) > len(old)), readings[1])

        def judge(picked: set[Cell]) -> Iterable[Finding]:
            text = (
                "A path starts in a row without a ★, and ends in a column without one. "
                "Each ★ that it takes away needs a new place."
            )
            is_small = len(grown(picked)) <= len(old)
            return [*self._clash(grown(picked), "That puts")] or [
                Finding("matching-not-larger", "The matching does not grow", text)
            ] * is_small

        return self._picking(
            self.labels.tight,
            self.labels.search(self.matching)[0] or [],
            judge,
            lambda picked: replace(self.state, matching=tuple(sorted(grown(picked))), has_path=None),
            step="augment",
            text="Pick the cells of an augmenting path. Those with a ★ will lose it, and the others gain one.",
            says="The path is {}",
            idea="The path takes turns: a free cell, a ★ in its column, a free cell in that row, and so on.",
            where="Start in a row without a ★. One cell is enough, if its column is free too.",
        )

    def _stuck_rows(self) -> PickMany[State]:
        def judge(picked: list[str]) -> Iterator[Finding]:
            if (count := len(self.labels.neighbours([int(row) - 1 for row in picked]))) >= len(picked):
                text = f"Rows: {len(picked)}. Columns with their tight cells: {count}. There must be fewer columns."
                yield Finding("rows-not-stuck", "These rows have enough columns", text)

        return PickMany(
            step="stuck-rows",
            text="Show why: pick rows whose tight cells lie in fewer columns than there are rows.",
            board=[self.table(picks_rows=True)],
            options={str(i + 1): self.square.row_name(i) for i in range(self.size)},
            right=[str(i + 1) for i in self.labels.search(self.matching)[1]],
            judge=judge,
            says="Stuck: {}",
            then=lambda picked: replace(self.state, stuck=tuple(int(row) - 1 for row in picked)),
            idea="Those rows compete for too few columns, so they cannot all be matched.",
            where="Take the rows without a ★, and every row that your search for a path reached.",
        )

    def _step(self, stuck: Sequence[int]) -> Grid[State]:
        labels, near = self.labels, self.labels.neighbours(stuck)
        advice = (
            "Look at the marked rows, in the columns where none of them is tight. "
            "Find the least gap between `u + v` and the entry."
        )
        entries = [labels.entries[i][j] for i, j in labels.slacks if i in stuck and j not in near]
        return Grid(
            step="label-step",
            text="How far can the labels of these rows move, before one of their cells in another column turns tight?",
            board=[self.table(), one_box("`δ =`", "delta")],
            blanks=[Blank("delta", "`δ`", labels.step(stuck), advice)],
            slips=[
                Slip(
                    "step-is-an-entry", "That is an entry", advice, {"delta": (max if self.sign > 0 else min)(entries)}
                ),
                Slip(
                    "step-from-all-cells",
                    "That gap is in another row or column",
                    advice,
                    {"delta": min(filter(None, labels.slacks.values()))},
                ),
            ],
            then=lambda numbers: replace(self.state, step=numbers["delta"]),
            idea="Moving the labels brings the bound nearer to the best total, until a new cell is tight.",
            where=advice,
        )

    def _new_labels(self, stuck: Sequence[int], step: Fraction) -> Grid[State]:
        after, old = self.labels.moved(stuck, step), _by_id(self.labels)
        right = {name: label for name, label in _by_id(after).items() if label != old[name]}
        first, second = ("down", "up") if self.sign > 0 else ("up", "down")
        advice = (
            f"The rows go {first} by `{step}`. Their tight columns go {second} by as much, so those cells stay tight."
        )
        kept = tuple(cell for cell in self.matching if cell in after.tight)
        return Grid(
            step="new-labels",
            text=f"Move the labels of these rows, and of their tight columns, by `δ = {step}`.",
            board=[self.table(blanks=right)],
            blanks=[Blank(name, f"`{name}`", label, advice) for name, label in right.items()],
            slips=[
                Slip("label-moved-wrongly", f"`{n}` has gone the wrong way", advice, {n: 2 * old[n] - right[n]})
                for n in right
            ],
            then=lambda _: State((after.rows, after.columns), True, kept),
            idea="There are more of the rows than of the columns, "
            "so the sum of the labels gets nearer to the best total.",
            where=advice,
        )

    @property
    def total(self) -> Fraction:
        return sum((self.square.rows[i][j] for i, j in self.matching), Fraction(0))

    def _total(self) -> Grid[State]:
        advice = "Add up the entries with a ★. As they are all tight, the labels add up to the same."
        return Grid(
            step="total",
            text="Every row is matched. What is the total?",
            board=[self.table(), one_box("The total", "total")],
            blanks=[Blank("total", "the total", self.total, advice)],
            then=lambda _: replace(self.state, is_totalled=True),
            idea="No assignment can beat the sum of the labels.",
            where=advice,
        )

"""A matrix game: a saddle point, or the row player's program, its dual, and a test of a strategy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from pydantic import TypeAdapter

from app.formats.document import Block, Cell, Entry, Group, Paragraph, Table
from app.formats.errors import Limits
from app.formats.matrix_reader import Matrix, read_matrix
from app.formats.sheet import lay_out
from app.lp import games
from app.lp.expression import Expression, Point
from app.lp.geometry import Vector, unit
from app.lp.program import FREE, NONNEGATIVE, Program
from app.tutor.findings import Finding
from app.tutor.lesson import Standing
from app.tutor.models import judge_model, model_parts
from app.tutor.questions.grid import Blank, Grid
from app.tutor.questions.lesson import Ending, QuestionLesson, Stage
from app.tutor.questions.matrices import matrix_table, nudged_matrix
from app.tutor.questions.pivoting import Pivots
from app.tutor.questions.primal_pivot import PrimalPivoter
from app.tutor.questions.question import Pick, Question
from app.tutor.questions.rows import list_said
from app.tutor.questions.typed_program import typed_program

_NONE = "none"


@dataclass(frozen=True)
class State:
    is_searched: bool = False
    is_written: bool = False
    pivots: Pivots | None = None
    rows: Vector | None = None  # the optimal strategies
    columns: Vector | None = None
    trial: Vector | None = None
    reply: int | None = None
    is_tested: bool = False


def _not_a_strategy(chances: Sequence[Fraction]) -> Iterator[Finding]:
    if min(chances) < 0:
        yield Finding(
            "not-a-strategy", "A chance cannot be negative", "If it comes from the objective row, drop its sign."
        )
    elif sum(chances) != 1:
        yield Finding("not-a-strategy", f"These add up to `{sum(chances)}`", "The chances of a strategy add up to 1.")


class MatrixGameLesson(QuestionLesson[Matrix, State]):
    id = "matrix-game"
    title = "Matrix games"
    task = "Find the value of this game, and an optimal strategy for each player."
    syntax = (
        "One row of numbers to a line: what the row player gains, and the column player loses. "
        "Rows and columns may have names, as in a block pasted from a spreadsheet."
    )
    problem_type = TypeAdapter(Matrix)
    state_type = TypeAdapter(Stage[State])
    settings_used = ("arithmetic", "notation", "rule")
    notations = ("slack-form", "dictionary", "tableau")
    takes_programs = False

    @classmethod
    def read_problem(cls, text: str, limits: Limits) -> Matrix:
        return read_matrix(text, limits)

    @classmethod
    def generate(cls, seed: int) -> str:
        random, (height, width) = Random(seed), ((2, 2), (2, 3), (3, 2))[seed % 3]
        while True:
            rows = tuple(tuple(Fraction(random.randint(-3, 4)) for _ in range(width)) for _ in range(height))
            if bool(games.saddle_points(rows)) == (seed % 7 == 0):
                return Matrix(rows).text

    def altered(self, random: Random, statement: str) -> str | None:
        return nudged_matrix(self.problem, random).text

    def statement(self) -> list[Block]:
        return [matrix_table(self.problem, "What the row player wins from the column player")]

    def as_program(self, state: State) -> Program:
        return games.row_program(self.problem.rows)

    def stand(self, state: State) -> Standing | None:
        return state.pivots.standing() if state.pivots else None

    def first(self) -> State:
        return State()

    def _value(self, strategy: Vector) -> Fraction:
        return min(games.against(self.problem.columns, strategy))

    def question(self, state: State) -> Question[State] | None:
        if not state.is_searched:
            return self._saddle(state)
        if state.rows is None and not state.is_written:
            return self._program(state)
        if (pivots := state.pivots) and state.columns is None:
            return self._strategy(state, pivots) if pivots.claim else self._pivot(state, pivots)
        if state.trial is None:
            return self._trial(state)
        if state.reply is None:
            return self._reply(state, state.trial)
        return None if state.is_tested else self._guarantee(state, state.trial, state.reply)

    def _saddle(self, state: State) -> Pick[State]:
        game, saddles = self.problem, games.saddle_points(self.problem.rows)
        cells = {f"{i + 1},{j + 1}": (i, j) for i, row in enumerate(game.rows) for j in range(len(row))}
        floor, ceiling = max(map(min, game.rows)), min(map(max, game.columns))

        def judge(answer: str) -> Finding | None:
            if answer == _NONE:
                text = "Compare the best of the rows’ worst cases with the best of the columns’."
                return Finding("saddle-missed", "There is one", text) if saddles else None
            i, j = cells[answer]
            entry, least, most = game.rows[i][j], min(game.rows[i]), max(game.columns[j])
            if entry > least:
                return Finding(
                    "not-least-in-row",
                    "The column player would move",
                    f"The same row has `{least}`, which is less to pay than `{entry}`.",
                )
            text = f"The same column has `{most}`, which is more to win than `{entry}`."
            return Finding("not-most-in-column", "The row player would move", text) if entry < most else None

        def then(answer: str) -> State:
            if answer == _NONE:
                return State(is_searched=True)
            return State(
                True, rows=unit(cells[answer][0], len(game.rows)), columns=unit(cells[answer][1], len(game.columns))
            )

        labels = {name: f"({game.row_name(i)}, {game.column_name(j)})" for name, (i, j) in cells.items()}
        return Pick(
            step="saddle",
            text="Is there a saddle point: an entry that neither player would move away from?",
            board=[
                matrix_table(
                    game,
                    "What the row player wins",
                    lambda i, j: Entry(f"`{game.rows[i][j]}`", option=f"{i + 1},{j + 1}"),
                )
            ],
            options=labels | {_NONE: "There is no saddle point"},
            right=next((name for name, cell in cells.items() if cell in saddles), _NONE),
            judge=judge,
            then=then,
            idea="A saddle point is the least in its row, and the greatest in its column.",
            where="Find the least of each row, and the greatest of each column. Is one entry both?",
            worked=f"The row player can be sure of `{floor}`, and the column player of paying at most `{ceiling}`.",
        )

    def _program(self, state: State) -> Question[State]:
        gains, right = self.problem.rows, games.row_program(self.problem.rows)

        def judge(written: Program) -> list[Finding]:
            as_free = replace(written, bounds=written.bounds | {games.VALUE: FREE})
            if found := judge_model(right, as_free, "game"):
                return found
            text = "A variable with no stated sign is 0 or more, and this game has losses. Add “v free”."
            is_harmless = written.bounds[games.VALUE] == FREE or (
                written.bounds[games.VALUE] == NONNEGATIVE and min(map(min, gains)) >= 0
            )
            return [] if is_harmless else [Finding("value-not-free", "`v` may be negative", text)]

        chances = ", ".join(right.variables[:-1])
        return typed_program(
            right,
            step="program",
            text=f"So the row player must mix, with chances `{chances}`. "
            "Write the program that makes the sure gain `v` as large as it can be.",
            board=self.statement(),
            judge=judge,
            parts=model_parts,
            # While feedback is held back, the slack form would show the right program.
            then=lambda _: replace(
                state, is_written=True, pivots=None if self.held else Pivots.at(games.first_form(gains))
            ),
            idea="Whichever column is played, the expected gain must be at least `v`.",
            where="Each column gives one constraint: its entries times the chances. "
            "The chances add up to 1, and `v` is free.",
        )

    def _pivot(self, state: State, pivots: Pivots) -> Question[State]:
        start = (
            "The tutor starts from the safest single row. The slack `s_j` is what column `j` concedes beyond `v`, "
            "and the row of `v` is the objective."
        )
        above = [Paragraph(start)] * (not pivots.position.pivot_count)
        return PrimalPivoter(
            pivots, self.settings, self.notation, lambda after: replace(state, pivots=after), Expression(), above
        ).question()

    def _chances(self, names: Sequence[str], stem: str, right: Sequence[Fraction]) -> tuple[Table, list[Blank]]:
        blanks = [
            Blank(f"{stem}{n}", f"the chance of {name}", chance)
            for n, (name, chance) in enumerate(zip(names, right, strict=True), 1)
        ]
        rows: list[list[Cell]] = [
            [name, f"`{blank.id} =`", Entry(blank=blank.id)] for name, blank in zip(names, blanks, strict=True)
        ]
        return Table("", [], rows), blanks

    @property
    def _names(self) -> tuple[list[str], list[str]]:
        game = self.problem
        return [game.row_name(i) for i in range(len(game.rows))], [
            game.column_name(j) for j in range(len(game.columns))
        ]

    def _strategy(self, state: State, pivots: Pivots) -> Grid[State]:
        form, is_rows, game = pivots.form, state.rows is None, self.problem
        own, other = self._names if is_rows else self._names[::-1]
        right = [
            form.basic_solution()[f"x{n}"] if is_rows else -form.objective.coefficient(f"s{n}")
            for n in range(1, len(own) + 1)
        ]

        def judge(numbers: Point) -> list[Finding]:
            results = games.against(game.columns if is_rows else game.rows, [*numbers.values()])
            worst = min(results) if is_rows else max(results)
            text = (
                f"Against {other[results.index(worst)]} the row player then expects `{worst}`, "
                f"and the value is `{form.value}`."
            )
            return [*_not_a_strategy([*numbers.values()])] or [
                Finding("strategy-exploitable", "This can be exploited", text)
            ] * (worst != form.value)

        table, blanks = self._chances(own, "x" if is_rows else "y", right)
        return Grid(
            step="row-strategy" if is_rows else "column-strategy",
            text="Read off the row player’s strategy."
            if is_rows
            else "The column player’s program is the dual. Read off that strategy too.",
            board=[lay_out(form, self.notation), table],
            blanks=blanks,
            is_open=True,
            judge=judge,
            says=list_said("the chances are"),
            then=lambda numbers: (
                replace(state, rows=(*numbers.values(),)) if is_rows else replace(state, columns=(*numbers.values(),))
            ),
            idea="It is the basic solution."
            if is_rows
            else "The chance of a column is the shadow price of its constraint.",
            where="A nonbasic variable is 0."
            if is_rows
            else "Take the size of the coefficient of its slack in the objective row. A basic slack gives 0.",
        )

    def _trial(self, state: State) -> Grid[State]:
        count = len(self.problem.rows)
        table, blanks = self._chances(self._names[0], "x", [Fraction(1, count)] * count)
        return Grid(
            step="trial",
            text="Now put a strategy to the test. Give the row player any chances that you like.",
            board=[*self.statement(), table],
            blanks=blanks,
            is_open=True,
            judge=lambda numbers: _not_a_strategy([*numbers.values()]),
            says=list_said("the chances are"),
            then=lambda numbers: replace(state, trial=(*numbers.values(),)),
            idea="Any chances will do, if they add up to 1.",
            where="Try equal ones, or a single row.",
        )

    def _with_trial(self, trial: Vector, last: Sequence[Cell] = ()) -> Table:
        table = matrix_table(self.problem)
        rows: list[list[Cell]] = [
            [*row, Entry(f"`{chance}`", "chosen")] for row, chance in zip(table.rows, trial, strict=True)
        ]
        return Table("", [*table.head, "chance"], [*rows, ["", *last, ""]] if last else rows)

    def _reply(self, state: State, trial: Vector) -> Pick[State]:
        results, names = games.against(self.problem.columns, trial), self._names[1]

        def judge(answer: str) -> Finding | None:
            result = results[int(answer) - 1]
            text = f"It pays `{result}` on average. The column player wants to pay the least."
            code = "reply-for-wrong-player" if result == max(results) else "reply-not-best"
            return None if result == min(results) else Finding(code, "Another column is cheaper", text)

        return Pick(
            step="reply",
            text="The column player knows these chances. Which column is the best reply?",
            board=[
                self._with_trial(
                    trial, [Entry(name.removeprefix("column "), option=str(n)) for n, name in enumerate(names, 1)]
                )
            ],
            options={str(n): name for n, name in enumerate(names, 1)},
            right=str(results.index(min(results)) + 1),
            judge=judge,
            then=lambda answer: replace(state, reply=int(answer) - 1),
            idea="Against known chances, some single column is always a best reply.",
            where="Weight each column by the chances, and add it up.",
            worked=f"The columns pay `{', '.join(map(str, results))}`.",
        )

    def _guarantee(self, state: State, trial: Vector, reply: int) -> Grid[State]:
        advice = "Multiply each entry of that column by the chance of its row, and add them up."
        return Grid(
            step="guarantee",
            text=f"What does your strategy win on average against {self._names[1][reply]}?",
            board=[self._with_trial(trial), Table("", [], [["It wins", Entry(blank="gain")]])],
            blanks=[Blank("gain", "the gain", games.against(self.problem.columns, trial)[reply], advice)],
            then=lambda _: replace(state, is_tested=True),
            idea="This is all that the strategy can be sure of.",
            where=advice,
        )

    def ending(self, state: State) -> Ending:
        strategies = (state.rows or (), state.columns or ())
        value, own = self._value(strategies[0]), self._value(state.trial or ())
        tables: list[Block] = [
            Table(f"The {player} player", [], [[name, chance] for name, chance in zip(names, chances, strict=True)])
            for player, names, chances in zip(("row", "column"), self._names, strategies, strict=True)
        ]
        verdict = "so it is optimal too" if own == value else f"which is `{value - own}` less"
        why = (
            f"The first wins at least `{value}` against any column, and the second pays at most "
            f"that against any row. Your own strategy is sure of `{own}`, {verdict}."
        )
        return Ending(
            "optimal", value, f"The value of the game is `{value}`", [Group(tables, abreast=True), Paragraph(why)]
        )

"""Column generation: a greedy start, prices, a pattern that pays, and whole rolls at the end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from math import ceil
from random import Random

from pydantic import TypeAdapter

from app.formats.document import Block, Cell, Entry, Paragraph, Table
from app.formats.errors import Limits
from app.formats.order_reader import order_text, read_order
from app.formats.text import measure_text
from app.lp.certificates import Optimal
from app.lp.cutting_stock import Order, Pattern, worth_of
from app.lp.expression import ZERO, Point
from app.lp.geometry import Vector
from app.lp.program import Program
from app.tutor.findings import Finding
from app.tutor.questions.board import Part, Picture
from app.tutor.questions.grid import Blank, Grid, Slip
from app.tutor.questions.lesson import Ending, QuestionLesson, Stage
from app.tutor.questions.programs import solved
from app.tutor.questions.question import Question
from app.tutor.questions.rows import list_said, one_box
from app.tutor.variants import nudged_number

_MOST_PATTERNS = 40  # in the plain program


@dataclass(frozen=True)
class Rolls(Picture):
    order: Order
    patterns: Sequence[Pattern]
    names: Sequence[str]


@dataclass(frozen=True)
class State:
    patterns: tuple[Pattern, ...] = ()
    rolls: Vector = ()  # the best plan with these patterns
    prices: Vector | None = None
    is_optimal: bool = False
    knows_bound: bool = False
    whole: tuple[int, ...] | None = None


class CuttingStockLesson(QuestionLesson[Order, State]):
    id = "cutting-stock"
    title = "Cutting stock"
    task = "Cut this order from as few rolls as you can, by column generation."
    syntax = "A line such as `roll 120`, then one for each width, such as `width 45 demand 65`."
    problem_type = TypeAdapter(Order)
    state_type = TypeAdapter(Stage[State])
    takes_programs = can_hold_feedback = False

    @classmethod
    def read_problem(cls, text: str, limits: Limits) -> Order:
        return read_order(text, limits)

    @classmethod
    def generate(cls, seed: int) -> str:
        """One whose greedy start can be bettered."""
        random = Random(seed)
        while True:
            widths = tuple(Fraction(random.randint(*span)) for span in ((8, 12), (6, 7), (3, 5)))
            order = Order(Fraction(random.randint(18, 24)), widths, tuple(random.randint(8, 30) for _ in widths))
            prices = _plan(order, order.greedy_start()).multipliers
            if worth_of(order.best_pattern(prices), prices) > 1:
                return order_text(order)

    def altered(self, random: Random, statement: str) -> str | None:
        demands = tuple(int(nudged_number(Fraction(demand), random, 3)) for demand in self.problem.demands)
        return order_text(replace(self.problem, demands=demands))

    @property
    def _widths(self) -> list[str]:
        return [f"`{measure_text(width)}`" for width in self.problem.widths]

    def statement(self) -> list[Block]:
        order = self.problem
        table = Table("", [], [["Width", *self._widths], ["Pieces", *order.demands]])
        return [
            Paragraph(f"Cut these pieces from as few rolls of width `{measure_text(order.roll)}` as you can."),
            table,
        ]

    def as_program(self, state: State) -> Program | None:
        """With every pattern, if they are few. Otherwise those that were generated, once they suffice."""
        every = list(islice(self.problem.full_patterns(), _MOST_PATTERNS + 1))
        patterns = every if len(every) <= _MOST_PATTERNS else state.patterns if state.is_optimal else None
        return self.problem.master(patterns) if patterns else None

    def first(self) -> State:
        return State()

    def question(self, state: State) -> Question[State] | None:
        if not state.patterns:
            return self._start()
        if state.prices is None:
            return self._prices(state)
        if not state.is_optimal:
            return self._pattern(state, state.prices)
        if not state.knows_bound:
            return self._bound(state)
        return self._rounding(state) if state.whole is None else None

    def _table(self, state: State, *below: Sequence[Cell], column: Sequence[Cell] = ()) -> Table:
        numbered = enumerate(zip(state.patterns, state.rolls, strict=True), 1)
        rows: list[list[Cell]] = [[f"No. {n}", *pattern, rolls, *column[n - 1 : n]] for n, (pattern, rolls) in numbered]
        head = ["Width", *self._widths, "Rolls", *["Whole"] * bool(column)]
        demand: list[Cell] = ["Demand", *self.problem.demands]
        more: list[list[Cell]] = [[*row, *[""] * (len(head) - len(row))] for row in (demand, *below)]
        return Table(f"The best plan with these patterns takes `{sum(state.rolls)}` rolls", head, [*rows, *more])

    def _picture(self, state: State) -> list[Part]:
        return [Rolls(self.problem, state.patterns, [str(n + 1) for n in range(len(state.patterns))])]

    def _start(self) -> Grid[State]:
        order, patterns = self.problem, self.problem.greedy_start()
        blanks, slips = [], []
        for first, pattern in enumerate(patterns):
            for place in range(first, len(pattern)):
                width, left = (
                    order.widths[place],
                    order.roll - order.length([*pattern[:place], *[0] * (len(pattern) - place)]),
                )
                name, advice = f"{first + 1}:{place + 1}", f"The wider pieces leave `{measure_text(left)}` of the roll."
                blanks.append(
                    Blank(
                        name,
                        f"the pieces of `{measure_text(width)}` in pattern {first + 1}",
                        Fraction(pattern[place]),
                        advice,
                    )
                )
                slips.append(
                    Slip(
                        "pattern-too-wide",
                        f"Pattern {first + 1} does not fit",
                        advice,
                        {name: Fraction(pattern[place] + 1)},
                    )
                )
                slips.append(Slip("piece-not-whole", "Only whole pieces count", "Round down.", {name: left / width}))
        rows: list[list[Cell]] = [
            [f"Pattern {i + 1}", *(Entry(blank=f"{i + 1}:{j + 1}") if j >= i else 0 for j in range(len(patterns)))]
            for i in range(len(patterns))
        ]
        return Grid(
            step="greedy",
            text="Start with one pattern for each width. Cut as many of it as fit on a roll of "
            f"`{measure_text(order.roll)}`, then fill up with narrower ones, widest first.",
            board=[Table("", ["Width", *self._widths], rows)],
            blanks=blanks,
            slips=slips,
            says=lambda _: "the patterns are " + "; ".join(f"`{', '.join(map(str, pattern))}`" for pattern in patterns),
            then=lambda _: State(patterns, _rolls(_plan(order, patterns))),
            idea="There are too many patterns to list. A few are enough to start with, if every width is in one.",
            where="Divide what is left of the roll by the width, and round down. Then go on to the next width.",
        )

    def _prices(self, state: State) -> Grid[State]:
        order, plan = self.problem, _plan(self.problem, state.patterns)
        spare = [-short for short in order.shortfall(state.patterns, state.rolls)]
        blanks = [
            Blank(f"y{n}", f"the price of `{measure_text(width)}`", y)
            for n, (width, y) in enumerate(zip(order.widths, plan.multipliers, strict=True), 1)
        ]

        def judge(numbers: Point) -> Iterator[Finding]:
            prices = tuple(numbers.values())
            for width, price, extra in zip(order.widths, prices, spare, strict=True):
                if price < 0:
                    yield Finding(
                        "price-sign",
                        f"The price of `{measure_text(width)}` is negative",
                        "One more piece can never save rolls.",
                    )
                elif price and extra:
                    yield Finding(
                        "price-of-surplus",
                        f"The plan cuts `{extra}` too many of `{measure_text(width)}`",
                        "So one more costs nothing.",
                    )
            for number, (pattern, rolls) in enumerate(zip(state.patterns, state.rolls, strict=True), 1):
                if (worth := worth_of(pattern, prices)) > 1 or (rolls and worth < 1):
                    text = "A pattern in use is worth exactly the one roll that it takes, and none here is worth more."
                    yield Finding("pattern-mispriced", f"Pattern {number} is worth `{worth}` at these prices", text)

        return Grid(
            step="prices",
            text="Price each width, in rolls, so that every pattern in use is worth exactly one roll.",
            board=[
                self._table(state, ["Cut too many", *spare], ["Price", *(Entry(blank=blank.id) for blank in blanks)])
            ],
            aside=self._picture(state),
            blanks=blanks,
            is_open=True,
            judge=judge,
            says=list_said("the prices are"),
            then=lambda numbers: replace(state, prices=tuple(numbers.values())),
            idea="These are the dual values: what one more piece of each width would cost.",
            where="A width of which too many are cut has the price 0. "
            "Each pattern in use gives an equation. Start with the last.",
        )

    def _pattern(self, state: State, prices: Vector) -> Grid[State]:
        order = self.problem
        best = order.best_pattern(prices)
        most = worth_of(best, prices)
        blanks = [
            Blank(f"a{n}", f"the pieces of `{measure_text(width)}`", Fraction(count if most > 1 else 0))
            for n, (width, count) in enumerate(zip(order.widths, best, strict=True), 1)
        ]

        def judge(numbers: Point) -> Iterator[Finding]:
            counts = [*numbers.values()]
            if any(count < 0 or count.denominator > 1 for count in counts):
                yield Finding("piece-not-whole", "Only whole pieces count", "Give 0, 1, 2, … of each width.")
            elif (length := order.length(counts)) > order.roll:
                yield Finding(
                    "pattern-too-wide",
                    "This does not fit",
                    f"It needs `{measure_text(length)}`, and the roll has `{measure_text(order.roll)}`.",
                )
            elif any(counts) and (worth := worth_of(counts, prices)) <= 1:
                yield Finding(
                    "pattern-does-not-pay",
                    f"This is worth `{worth}`",
                    "It takes one roll, so it must be worth more than 1.",
                )
            elif not any(counts) and most > 1:
                yield Finding(
                    "pattern-missed", "There is one that pays", "Try the widths with the highest price for their size."
                )

        def echo(numbers: Point) -> list[Part]:
            counts = [*numbers.values()]
            sums = Paragraph(
                f"It uses `{measure_text(order.length(counts))}` of `{measure_text(order.roll)}`, "
                f"and is worth `{worth_of(counts, prices)}`."
            )
            fits = order.length(counts) <= order.roll and all(count >= 0 and count.denominator == 1 for count in counts)
            return [*[Rolls(order, [tuple(map(int, counts))], [""])] * fits, sums] if any(counts) else []

        def then(numbers: Point) -> State:
            if not any(numbers.values()):
                return replace(state, is_optimal=True)
            plan = _plan(order, patterns := (*state.patterns, tuple(map(int, numbers.values()))))
            return State(patterns, _rolls(plan), plan.multipliers)

        return Grid(
            step="pattern",
            text="Propose a pattern that is worth more than one roll at these prices. If there is none, give zeros.",
            board=[self._table(state, ["Price", *prices], ["New", *(Entry(blank=blank.id) for blank in blanks)])],
            aside=self._picture(state),
            blanks=blanks,
            is_open=True,
            all_zero="No pattern pays",
            judge=judge,
            echo=echo,
            says=lambda numbers: (
                list_said("the new pattern is")(numbers) if any(numbers.values()) else "no pattern pays"
            ),
            then=then,
            idea="This is the search for an entering column, and it is a knapsack problem: "
            "pack the most worth into one roll.",
            where="Divide each price by its width. Favour the best of those, and waste little.",
            worked=f"The best pattern is worth `{most}`.",
        )

    def _bound(self, state: State) -> Grid[State]:
        total, advice = sum(state.rolls, ZERO), "Even with fractions of rolls, no plan takes fewer than this one."
        return Grid(
            step="lower-bound",
            text="No pattern pays, so this plan is optimal among all patterns. "
            "How many whole rolls does any plan need, at least?",
            board=[self._table(state), one_box("At least", "bound")],
            aside=self._picture(state),
            blanks=[Blank("bound", "the lower bound", Fraction(ceil(total)), advice)],
            slips=[
                Slip("bound-rounded-down", "Round the other way", advice, {"bound": Fraction(int(total))}),
                Slip("bound-not-whole", "Rolls come whole", "So the bound can be rounded up.", {"bound": total}),
                Slip(
                    "bound-from-each-pattern",
                    "That is a plan, not a bound",
                    "Round the total, not each pattern.",
                    {"bound": Fraction(sum(map(ceil, state.rolls)))},
                ),
            ],
            then=lambda _: replace(state, knows_bound=True),
            idea="A plan in whole rolls is also a plan in fractions.",
            where="Round the total up.",
        )

    def _rounding(self, state: State) -> Grid[State]:
        order, enough = self.problem, sum(map(ceil, state.rolls))
        blanks = [
            Blank(f"x{n}", f"the rolls of pattern {n}", Fraction(ceil(rolls))) for n, rolls in enumerate(state.rolls, 1)
        ]

        def judge(numbers: Point) -> Iterator[Finding]:
            rolls = [*numbers.values()]
            short = [(w, n) for w, n in zip(order.widths, order.shortfall(state.patterns, rolls), strict=True) if n > 0]
            if any(count < 0 or count.denominator > 1 for count in rolls):
                yield Finding("roll-not-whole", "Only whole rolls can be cut", "Give 0, 1, 2, … for each pattern.")
            elif short:
                yield Finding(
                    "demand-not-met",
                    f"This is `{short[0][1]}` short of width `{measure_text(short[0][0])}`",
                    "Rounding down leaves pieces uncut.",
                )
            elif sum(rolls) > enough:
                yield Finding(
                    "rolls-wasted",
                    f"This takes `{sum(rolls)}` rolls",
                    f"Rounding the plan takes no more than `{enough}`.",
                )

        return Grid(
            step="rounding",
            text="Round the plan to whole rolls, so that every demand is still met.",
            board=[self._table(state, column=[Entry(blank=blank.id) for blank in blanks])],
            aside=self._picture(state),
            blanks=blanks,
            is_open=True,
            judge=judge,
            says=list_said("the rolls are"),
            then=lambda numbers: replace(state, whole=tuple(map(int, numbers.values()))),
            idea="More rolls of a pattern never leave a demand short.",
            where="Round each up. Then see whether one can go down again.",
        )

    def ending(self, state: State) -> Ending:
        order, total = self.problem, sum(state.rolls, ZERO)
        own = {pattern: count for pattern, count in zip(state.patterns, state.whole or (), strict=True) if count}
        best = min(own, order.rounded_down(state.patterns, state.rolls), key=lambda plan: sum(plan.values()))
        count, bound = sum(best.values()), ceil(total)
        told = f"No plan takes fewer than `{bound}` whole rolls, and yours takes `{sum(own.values())}`."
        told += f" Rounding down, and cutting what is left widest first, takes `{count}`." * (best is not own)
        told += (
            " So the plan below is the best there is."
            if count == bound
            else " Only an integer program could tell whether fewer will do."
        )
        rows: list[list[Cell]] = [[f"`{rolls}` ×", *pattern] for pattern, rolls in best.items()]
        board: list[Part] = [Paragraph(told), Table("", ["Rolls", *self._widths], rows)]
        picture = Rolls(order, [*best], [f"{rolls} ×" for rolls in best.values()])
        return Ending(
            "optimal", total, f"In fractions of rolls, the least is `{total}`", board, [picture] if best else []
        )


def _plan(order: Order, patterns: Sequence[Pattern]) -> Optimal:
    plan = solved(order.master(patterns))
    assert isinstance(plan, Optimal)
    return plan


def _rolls(plan: Optimal) -> Vector:
    return tuple(plan.values.values())

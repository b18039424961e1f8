"""From a story to a program. Any program with the same feasible points and the same objective is right."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

from pydantic import TypeAdapter

from app.formats.document import Block, Paragraph, Statement
from app.formats.errors import Limits, Unreadable
from app.formats.story_reader import VARYING, Story, has_story, read_story, split_story
from app.formats.text import constraint_text, decimal_text, listed, point_text
from app.lp.duality import right_side
from app.lp.equivalence import all_rows, escape, point_where_positive, ratio, sides
from app.lp.expression import Point
from app.lp.program import Constraint, Interval, Program
from app.tutor import content
from app.tutor.findings import Finding
from app.tutor.lesson import OWN_NUMBERS, DoesNotApply
from app.tutor.lesson_settings import LessonSettings
from app.tutor.questions.lesson import Ending, QuestionLesson, Stage
from app.tutor.questions.programs import PLAIN, ending_of, formula, solved
from app.tutor.questions.question import Question
from app.tutor.questions.typed_program import typed_program
from app.tutor.variants import nudged_number


def _varied(text: str, random: Random) -> str:
    """Marked numbers that are equal stay equal."""
    numbers = {digits: decimal_text(nudged_number(Fraction(digits), random, 1)) for digits in VARYING.findall(text)}
    return VARYING.sub(lambda match: f"[[{numbers[match[1]]}]]", text)


def _at(point: Point) -> str:
    used = {variable: value for variable, value in point.items() if value or len(point) < 5}
    return f"`{point_text(used)}`{' and the rest 0' * (len(used) < len(point))}" if used else "all zeros"


def _is_reversed(row: Constraint, other: Program) -> bool:
    """Whether `other` has this inequality turned round, and not as it is."""
    own, theirs = sides([row]), sides(all_rows(other))
    opposite = sides([Constraint(row.left, Interval(right_side(row), right_side(row)))]) - own
    return bool(opposite & theirs) and not own & theirs


def _region(model: Program, written: Program) -> Iterator[Finding]:
    if too_tight := escape(model, written):
        point, row = too_tight
        text = f"The story allows {_at(point)}, but your `{constraint_text(row, model.variables)}` rules it out."
        if _is_reversed(row, model):
            yield Finding("relation-reversed", "An inequality points the wrong way", text)
            return
        yield Finding("model-too-tight", "Your program forbids too much", text)
    if too_loose := escape(written, model):
        point, row = too_loose
        topic = f" Read again what it says about {row.name.replace('_', ' ')}." if row.name else ""
        yield Finding(
            "model-too-loose",
            "Your program allows too much",
            f"It allows {_at(point)}, which the story rules out.{topic}",
        )


def _objective(model: Program, written: Program) -> Iterator[Finding]:
    """Only its values at feasible points count. Minimizing its negative is the same as maximizing it."""
    wanted, own = model.objective.times(model.sign), written.objective.times(written.sign)
    difference = own.plus(wanted.times(-1))
    if not (point := point_where_positive(model, difference) or point_where_positive(model, difference.times(-1))):
        return
    factor, values = ratio(own, wanted), (written.objective.value(point), model.objective.value(point))
    compared = f"At {_at(point)} it gives `{values[0]}`, and the story `{values[1]}`."
    if factor and factor < 0:
        yield Finding("wrong-sense", "This seeks the worst plan", "Is more of the objective better, or less?")
    elif factor:
        text = f"It has the same best points, but it should measure just what the story asks for. {compared}"
        yield Finding("objective-rescaled", "Nearly: the objective is in other units, or off by a constant", text)
    elif values[0] == values[1]:
        yield Finding("wrong-sense", "This seeks the worst plan", "Is more of the objective better, or less?")
    else:
        yield Finding("objective-differs", "The objective measures something else", compared)


class ModellingLesson(QuestionLesson[Story, bool]):
    """Its state is whether the program has been written."""

    id = "modelling"
    title = "Modelling"
    task = "Write a linear program for this."
    syntax = (
        "First the story, then a line such as `let x1 be the chairs made` for each variable, then your model, which "
        "students do not see. Variants change the numbers that you write like `[[40]]`, in story and model alike."
    )
    problem_type = TypeAdapter(Story)
    state_type = TypeAdapter(Stage[bool])

    @classmethod
    def read_problem(cls, text: str, limits: Limits) -> Story:
        if not has_story(text):
            raise DoesNotApply(
                "Modelling needs a story, then a line such as “let x1 be the chairs made” for each variable, "
                "then the model. A program alone can go to the simplex method.",
                "simplex",
            )
        story = read_story(text, limits)
        if solved(story.model).status == "infeasible":
            raise Unreadable("No point meets this model, so any impossible program would count as right. Loosen it.")
        return story

    @classmethod
    def students_text(cls, text: str) -> str:
        return "\n".join(split_story(text)[0])

    @classmethod
    def generate(cls, seed: int) -> str:
        random = Random(seed)
        text: str = random.choice(content.entries("example", [cls.id]))["problem"]
        return cls(cls.read_problem(text, OWN_NUMBERS), LessonSettings()).variant(str(seed), "") or text

    def altered(self, random: Random, statement: str) -> str | None:
        return _varied(self.problem.text, random) if VARYING.search(self.problem.text) else None

    def statement(self) -> list[Block]:
        meanings = [f"`{variable}` be {meaning.rstrip('.')}" for variable, meaning in self.problem.meanings.items()]
        return [*self.problem.blocks, Paragraph(f"Let {'; '.join(meanings)}.")]

    def as_program(self, state: bool) -> Program | None:
        return self.problem.model if state else None

    def first(self) -> bool:
        return False

    def question(self, state: bool) -> Question[bool] | None:
        if state:
            return None
        model = self.problem.model
        topics = listed(
            list(dict.fromkeys(row.name.replace("_", " ") for row in model.constraints if row.name)), most=12
        )
        return typed_program(
            model,
            step="model",
            text="Write the linear program.",
            board=self.statement(),
            judge=lambda written: [*_region(model, written), *_objective(model, written)],
            then=lambda _: True,
            idea="Find the one quantity that is to be best, and write it in the variables. "
            "Then turn each limit or demand in the story into a constraint, with the same unit on both sides.",
            where=f"The objective is to {model.sense} {formula(model.objective, model.variables)}. "
            + (
                f"The constraints are about {topics}." if topics else f"There are {len(model.constraints)} constraints."
            ),
        )

    def ending(self, state: bool) -> Ending:
        model = self.problem.model
        ending = ending_of(model, solved(model), [Statement(model, PLAIN)])
        return replace(ending, headline=f"That is the story’s program. {ending.headline}")

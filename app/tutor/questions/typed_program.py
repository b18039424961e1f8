"""A whole program as an answer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from app.formats.document import Statement, program_text
from app.formats.errors import Limits, Unreadable
from app.formats.program_reader import read_text
from app.formats.text import bounds_text, constraint_text, listed
from app.formats.tokens import read_name
from app.lp.expression import ONE, ZERO, Expression
from app.lp.names import stem_and_index
from app.lp.program import NONNEGATIVE, Program, substituted
from app.tutor.questions.programs import PLAIN, formula
from app.tutor.questions.question import Typed


def _are_letters_in_order(program: Program, variables: Sequence[str]) -> bool:
    letters = program.variables
    return len(letters) == len(variables) and sorted(letters) == [*letters] and all(len(name) == 1 for name in letters)


def read_in(text: str, limits: Limits, variables: Sequence[str], *, by_number: bool = False) -> Program:
    """In these variables. With `by_number`, w1, w2, … or u, v, … may stand for y1, y2, …."""
    program = read_text(text, limits, relax=True).program
    parts = [stem_and_index(name) for name in program.variables]
    if by_number and len({stem for stem, _ in parts}) == 1 and all(0 < (i or 0) <= len(variables) for _, i in parts):
        names = {name: variables[(index or 0) - 1] for name, (_, index) in zip(program.variables, parts, strict=True)}
    elif by_number and _are_letters_in_order(program, variables):
        names = dict(zip(program.variables, variables, strict=True))
    else:
        names = {name: read_name(name, variables) for name in program.variables}
    if program.slacks or len(set(names.values())) < len(names):
        raise Unreadable(f"Write a program in {listed(variables)}, starting with “maximize” or “minimize”.")
    renamed = substituted(program, {old: Expression(ZERO, {new: ONE}) for old, new in names.items()})
    bounds = dict.fromkeys(variables, NONNEGATIVE) | {new: program.bounds[old] for old, new in names.items()}
    return replace(renamed, variables=tuple(variables), bounds=bounds)


def spelt(program: Program) -> str:
    rows = [*(constraint_text(row, program.variables) for row in program.constraints), *bounds_text(program)]
    return (
        f"{program.sense} {formula(program.objective, program.variables)} subject to "
        f"{listed([f'`{row}`' for row in rows], most=90)}"
    )


def typed_program(right: Program, *, by_number: bool = False, **said: Any) -> Typed[Any, Program]:
    first = right.variables[0]
    return Typed(
        right=program_text(right),
        parse=lambda text, limits: read_in(text, limits, right.variables, by_number=by_number),
        spell=spelt,
        echo=lambda program: [Statement(program, PLAIN)],
        lines=6,
        help=f"Start with `max` or `min`, then one constraint to a line. Signs: `{first} >= 0`, "
        f"`{first} <= 0`, `{first} free`.",
        **said,
    )

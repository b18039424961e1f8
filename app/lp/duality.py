"""The dual of a program and of a slack form, and complementary slackness."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction

from app.lp.expression import ONE, ZERO, Expression
from app.lp.names import free_stem
from app.lp.program import FREE, NONNEGATIVE, NONPOSITIVE, Constraint, Interval, Program, direction, right_side
from app.lp.slack_form import SlackForm


def one_sided(constraint: Constraint) -> list[Constraint]:
    lower, upper = constraint.limits.lower, constraint.limits.upper
    sides = [Interval(lower, None), Interval(None, upper)] if lower != upper else [constraint.limits]
    return [replace(constraint, limits=side) for side in sides if side != FREE]


def with_plain_signs(program: Program) -> Program:
    """The same program with no range, and no bound but a sign. The rest become constraints."""
    constraints = [side for constraint in program.constraints for side in one_sided(constraint)]
    # The dual needs a variable, so where there is no constraint the signs become constraints too.
    keeps_signs, signs = bool(constraints), {}
    for variable, bounds in program.bounds.items():
        if keeps_signs and bounds.lower == 0:
            signs[variable], bounds = NONNEGATIVE, Interval(None, bounds.upper)
        elif keeps_signs and bounds.upper == 0:
            signs[variable], bounds = NONPOSITIVE, Interval(bounds.lower, None)
        else:
            signs[variable] = FREE
        constraints += one_sided(Constraint(Expression(ZERO, {variable: ONE}), bounds))
    return Program(program.sense, program.objective, tuple(constraints), program.variables, signs)


def dual_of(primal: Program) -> Program:
    """Of a program with plain signs. Each variable is the shadow price of its constraint, as that is written."""
    stem = free_stem(primal.variables, "y", "u", "v", "w")
    rows = {f"{stem}{place}": constraint for place, constraint in enumerate(primal.constraints, 1)}
    signs = {1: NONNEGATIVE, -1: NONPOSITIVE, 0: FREE}
    constraints = []
    for variable in primal.variables:
        cost, way = primal.objective.coefficient(variable), -direction(primal.bounds[variable]) * primal.sign
        column = {y: c for y, row in rows.items() if (c := row.left.coefficient(variable))}
        limits = Interval(None if way < 0 else cost, None if way > 0 else cost)
        constraints.append(Constraint(Expression(ZERO, column), limits))
    return Program(
        "minimize" if primal.sign > 0 else "maximize",
        Expression(primal.objective.constant, {y: b for y, row in rows.items() if (b := right_side(row))}),
        tuple(constraints),
        tuple(rows),
        {y: signs[direction(row.limits) * primal.sign] for y, row in rows.items()},
    )


def negative_transpose(form: SlackForm, partners: Mapping[str, str], name: str) -> SlackForm:
    """The dual's slack form. `partners` names the dual variable of each primal one."""
    objective = Expression(-form.value, {partners[basic]: -form.constant(basic) for basic in form.basic})
    rows = {
        partners[nonbasic]: Expression(
            -form.cost(nonbasic), {partners[basic]: -rate for basic, rate in form.column(nonbasic).items()}
        )
        for nonbasic in form.nonbasic
    }
    return SlackForm.of(objective, rows, [partners[v] for v in (*form.basic, *form.nonbasic)], name)


def dual_ratios(form: SlackForm, leaving: str) -> dict[str, Fraction | None]:
    """For each column that can lift the row, what it costs for each unit of lift."""
    row = form.row(leaving)
    return {v: -form.cost(v) / row.terms[v] if row.coefficient(v) > 0 else None for v in form.nonbasic}


def complementary(dual: Program, zeros: Collection[str], tight: Collection[int]) -> Program:
    """The dual with these variables fixed at 0, and these of its constraints as equations."""
    constraints = tuple(
        replace(row, limits=Interval(right_side(row), right_side(row))) if place in tight else row
        for place, row in enumerate(dual.constraints)
    )
    bounds = {y: Interval(ZERO, ZERO) if y in zeros else sign for y, sign in dual.bounds.items()}
    return replace(dual, objective=Expression(), constraints=constraints, bounds=bounds)

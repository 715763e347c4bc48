"""From each form of problem that a user may give to the recipe of its model."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeGuard

from . import _native
from ._bounds import Range, ranges_of
from ._errors import ModelWarning, warn
from ._model import Model
from ._numbers import exact, formula
from ._recipe import Recipe, Traced, Variable, Written
from ._tracing import symbolic
from ._tracing.conditions import Constraint, is_boolean, truth
from ._tracing.expression import Expression, lift, variable
from ._tracing.function import call, constraints_of
from ._tracing.steps import flatten

#: A function, SymPy expressions, text, or a `Model`.
Problem = Callable[..., Any] | str | Model | Iterable[Any] | Any


def is_function(problem: Any) -> TypeGuard[Callable[..., Any]]:
    """Whether it is to be traced. Some of SymPy's expressions can be called too."""
    return callable(problem) and not symbolic.is_symbolic(problem)


def is_written(problem: Any) -> bool:
    """Whether the reader makes its model."""
    if isinstance(problem, list | tuple):
        return bool(problem) and all(isinstance(line, str) for line in problem)
    return isinstance(problem, str | Model)


def recipe_of(
    problem: Problem, bounds: Any, args: Any, parameters: Sequence[Variable] = ()
) -> Recipe:
    """The system whose solutions are asked for. A sweep has put its `parameters` in `args`."""
    if is_written(problem):
        return written(problem, bounds, args)
    ranges = ranges_of(bounds)
    if is_function(problem):
        values = call(problem, declared(ranges), arguments(args), parameters)
    else:
        values, ranges = translated(problem, ranges, args)
    if not values:
        raise ValueError("the problem has no equation and no inequality")
    recipe = traced([*declared(ranges), *parameters], constraints_of(values))
    return replace(recipe, parameters=len(parameters))


def built(recipe: Recipe, problem: Problem, bounds: Any) -> _native.Model:
    """The model of a problem's recipe. Its warnings are given, and its variables checked."""
    model = recipe.build()
    if isinstance(recipe, Written) and bounds is not None:
        given = {str(key) for key in bounds}
        for name in model.names:
            if re.split(r"[(\[]", name)[0] not in given:
                raise ValueError(f"`{name}` is in neither `bounds` nor `args`")
    for message in () if isinstance(problem, Model) else model.warnings:
        warn(message, ModelWarning)
    return model


def declared(ranges: Sequence[Range]) -> list[Variable]:
    """The variable of each range."""
    return [each.variable() for each in ranges]


def arguments(args: Any) -> Sequence[Any] | Mapping[str, Any]:
    """As in SciPy, whatever is no tuple is the only extra argument."""
    return args if isinstance(args, tuple | Keywords) else (args,)


class Keywords(dict[str, Any]):
    """Extra arguments that go by name, as the columns of a sweep do."""


def traced(
    variables: Sequence[Variable],
    constraints: Sequence[Constraint],
    objective: Expression | None = None,
) -> Traced:
    """The recipe of some expressions."""
    roots = [expression for expression, _ in constraints]
    steps, positions = flatten(roots if objective is None else [*roots, objective])
    goal = None if objective is None else positions.pop()
    relations = [relation for _, relation in constraints]
    return Traced(variables, steps, list(zip(positions, relations, strict=True)), goal)


def translated(
    problem: Any, ranges: Sequence[Range], args: Any
) -> tuple[list[Expression], list[Range]]:
    """SymPy's expressions and then what is assumed of their symbols, and the ranges as assumed."""
    is_many = isinstance(problem, Iterable) and not symbolic.is_symbolic(problem)
    items = [
        entry for item in (problem if is_many else [problem]) for entry in symbolic.entries(item)
    ]
    for item in items:
        if isinstance(item, bool):
            raise TypeError("`==` compares the form of SymPy's expressions: write `Eq(a, b)`")
        if not symbolic.is_symbolic(item):
            raise TypeError(
                "the problem must be a function, SymPy expressions, lines of text or a `Model`, "
                f"and no mixture, but has a {type(item).__name__}"
            )
    symbols = {key: exact(value) for key, value in _named(args).items()}
    for at, each in enumerate(ranges):
        if each.key in symbols:
            raise ValueError(f"`{each.key}` is in both `bounds` and `args`")
        symbols[each.key] = variable(at)
    translate = symbolic.Translator(symbols)
    values = [truth(value) if is_boolean(value) else lift(value) for value in map(translate, items)]
    whole = [x._replace(is_integer=True) if x.key in translate.integers else x for x in ranges]
    return [*values, *translate.assumptions], whole


def written(problem: Any, bounds: Any, args: Any) -> Written:
    """The recipe of text or of a file, with `args` for its constants."""
    values = tuple(
        (str(name), value if isinstance(value, str) else formula(value))
        for name, value in _named(args).items()
    )
    if isinstance(problem, Model):
        if bounds is not None:
            raise TypeError("a model file has its own bounds: leave out `bounds`")
        return replace(problem._recipe, values=values)
    if isinstance(problem, str) and problem.endswith((".bch", ".mbx", ".rp", ".nl")):
        raise ValueError(f"text is read as equations: for a file, pass boxwood.read({problem!r})")
    lines = [problem] if isinstance(problem, str) else list(problem)
    if bounds is not None:
        if not isinstance(bounds, Mapping):
            raise TypeError('text needs its bounds by name, such as {"x": (0, 1), "y": None}')
        lines += [line for each in ranges_of(bounds) for line in _declaration(each)]
    return Written(
        ";\n".join(line.rstrip().rstrip(";") for line in lines).encode(), "<text>", values
    )


def _declaration(each: Range) -> list[str]:
    name = each.variable().name
    if not re.fullmatch(r"[^\W\d]\w*", name):
        raise ValueError(f"{name!r} is no name for a variable")
    ends = f"{name} in [{formula(each.lower)}, {formula(each.upper)}]"
    return [ends, f"integer({name})"] if each.is_integer else [ends]


def _named(args: Any) -> Mapping[Any, Any]:
    if isinstance(args, Mapping):
        return args
    if isinstance(args, tuple) and not args:
        return {}
    raise TypeError('only a function takes `args` by position: name them, as in {"a": 2}')

"""Type inference for FL. Try it: python3 compiler.py tests/example/negate.fl"""

import sys
from typing import NamedTuple, NoReturn

from fltypes import Arrow, Type, Variable, resolve, show
from tree import Node, read_program, unfinished


class Scheme(NamedTuple):
    """A type in which each use may choose afresh what the `quantified` variables stand for."""

    quantified: set[Variable]
    body: Type


Context = dict[str, Scheme]


def reject(reason: str) -> NoReturn:
    print(f"reject: {reason}")
    sys.exit()


def unify(one: Type, other: Type) -> None:
    """Makes two types equal by solving variables, or rejects the program."""
    one, other = resolve(one), resolve(other)
    if one is other:
        return
    # Your work: a variable on the right, two arrows, and the occurs check.
    if isinstance(one, Variable):
        one.link = other
    elif one != other:
        names: dict[Variable, str] = {}
        reject(f"{show(one, names)} is not {show(other, names)}")


def infer(node: Node, context: Context) -> Type:
    kind: str = node["kind"]
    if kind in ("int", "bool"):
        return kind
    if kind == "var":
        if node["name"] not in context:
            reject(f"{node['name']} is not defined")
        # Your work, once there is `let`: instantiate the scheme.
        return context[node["name"]].body
    if kind == "negate":
        unify(infer(node["operand"], context), "int")
        return "int"
    if kind == "fun":
        parameter = Variable()
        inner = {**context, node["parameter"]: Scheme(set(), parameter)}
        return Arrow(parameter, infer(node["body"], inner))
    # Your work: `binary`, `if`, `app`, `let` and `letrec`.
    unfinished(node)


print(show(infer(read_program(), {"not": Scheme(set(), Arrow("bool", "bool"))}), {}))

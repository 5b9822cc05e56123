"""Hindley-Milner type inference for FL."""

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


def variables(ty: Type) -> set[Variable]:
    ty = resolve(ty)
    if isinstance(ty, Arrow):
        return variables(ty.parameter) | variables(ty.result)
    return {ty} if isinstance(ty, Variable) else set()


def unify(one: Type, other: Type) -> None:
    """Makes two types equal by solving variables, or rejects the program."""
    one, other = resolve(one), resolve(other)
    if one is other:
        return
    if isinstance(one, Variable):
        if one in variables(other):
            reject("a type would contain itself")
        one.link = other
    elif isinstance(other, Variable):
        unify(other, one)
    elif isinstance(one, Arrow) and isinstance(other, Arrow):
        unify(one.parameter, other.parameter)
        unify(one.result, other.result)
    elif one != other:
        names: dict[Variable, str] = {}
        reject(f"{show(one, names)} is not {show(other, names)}")


def generalise(ty: Type, context: Context) -> Scheme:
    free = [variables(scheme.body) - scheme.quantified for scheme in context.values()]
    return Scheme(variables(ty).difference(*free), ty)


def instantiate(scheme: Scheme) -> Type:
    fresh = {variable: Variable() for variable in scheme.quantified}

    def copy(ty: Type) -> Type:
        ty = resolve(ty)
        if isinstance(ty, Arrow):
            return Arrow(copy(ty.parameter), copy(ty.result))
        return fresh.get(ty, ty) if isinstance(ty, Variable) else ty

    return copy(scheme.body)


def binary(operator: str, left: Type, right: Type) -> Type:
    unify(left, right)
    if operator in ("+", "-", "*", "/", "mod"):
        unify(left, "int")
        return "int"
    if operator in ("&&", "||"):
        unify(left, "bool")
    return "bool"


def definition(node: Node, context: Context) -> Type:
    if node["kind"] == "let":
        return infer(node["value"], context)
    assumed = Variable()
    found = infer(node["value"], {**context, node["name"]: Scheme(set(), assumed)})
    unify(assumed, found)
    return found


def infer(node: Node, context: Context) -> Type:
    kind: str = node["kind"]
    if kind in ("int", "bool"):
        return kind
    if kind == "var":
        if node["name"] not in context:
            reject(f"{node['name']} is not defined")
        return instantiate(context[node["name"]])
    if kind == "negate":
        unify(infer(node["operand"], context), "int")
        return "int"
    if kind == "fun":
        parameter = Variable()
        inner = {**context, node["parameter"]: Scheme(set(), parameter)}
        return Arrow(parameter, infer(node["body"], inner))
    if kind == "binary":
        return binary(node["operator"], infer(node["left"], context), infer(node["right"], context))
    if kind == "if":
        unify(infer(node["test"], context), "bool")
        chosen = infer(node["then"], context)
        unify(chosen, infer(node["else"], context))
        return chosen
    if kind == "app":
        function, result = infer(node["function"], context), Variable()
        unify(function, Arrow(infer(node["argument"], context), result))
        return result
    if kind in ("let", "letrec"):
        scheme = generalise(definition(node, context), context)
        return infer(node["body"], {**context, node["name"]: scheme})
    unfinished(node)


print(show(infer(read_program(), {"not": Scheme(set(), Arrow("bool", "bool"))}), {}))

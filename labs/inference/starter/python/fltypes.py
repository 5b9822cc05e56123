"""Types, and how they are printed."""

from dataclasses import dataclass
from typing import Union


class Variable:
    """A type that is not known yet. Setting `link` solves it in every type that holds it."""

    def __init__(self) -> None:
        self.link: Type | None = None


@dataclass(frozen=True)
class Arrow:
    parameter: "Type"
    result: "Type"


# A string is "int" or "bool".
Type = Union[str, Variable, Arrow]  # noqa: UP007 (`|` would need Python 3.10)


def resolve(ty: Type) -> Type:
    """Follows links, so that the result is not a solved variable. Its parts may still be."""
    while isinstance(ty, Variable) and ty.link is not None:
        ty = ty.link
    return ty


def show(ty: Type, names: dict[Variable, str]) -> str:
    """The type as OCaml writes it. `names` holds the variables that have been named so far."""
    ty = resolve(ty)
    if isinstance(ty, Variable):
        rounds, letter = divmod(len(names), 26)
        return names.setdefault(ty, f"'{chr(ord('a') + letter)}{rounds or ''}")
    if isinstance(ty, Arrow):
        parameter = show(ty.parameter, names)
        if isinstance(resolve(ty.parameter), Arrow):
            parameter = f"({parameter})"
        return f"{parameter} -> {show(ty.result, names)}"
    return ty

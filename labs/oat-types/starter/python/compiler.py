"""A type checker for Oat. Try it: python3 compiler.py tests/example/wrong-result.oat"""

from typing import NamedTuple

from oat_types import BUILT_INS, INT, Type
from tree import Node, read_program, unfinished


class Rejected(Exception):
    """A premise fails."""


def require(holds: bool, rule: str, node: Node) -> None:
    if not holds:
        raise Rejected(f"{rule} fails on line {node['line']}")


class Context(NamedTuple):
    """H, G and L."""

    structs: dict[str, list[Node]]
    globals: dict[str, Type]
    locals: dict[str, Type]

    def with_local(self, name: str, t: Type) -> "Context":
        return self._replace(locals={**self.locals, name: t})


def subtype(c: Context, sub: Type, sup: Type) -> bool:
    """H ⊢ sub ≤ sup"""
    # Your work: nullable references, structs and functions.
    return sub == sup


def expression(c: Context, e: Node) -> Type:
    """H;G;L ⊢ e : t"""
    kind = e["kind"]
    if kind in ("int", "bool", "string"):
        return {"kind": kind}
    if kind == "name":
        require(e["name"] in c.locals or e["name"] in c.globals, "typ_global", e)
        return c.locals.get(e["name"]) or c.globals[e["name"]]
    if kind == "binary" and e["op"] == "+":
        require(expression(c, e["left"]) == INT, "typ_bop", e)
        require(expression(c, e["right"]) == INT, "typ_bop", e)
        return INT
    # Your work: the other operators, and the other expressions.
    unfinished(e)


def statement(c: Context, result: Type, s: Node) -> tuple[Context, bool]:
    """H;G;L;rt ⊢ s ⇒ L'; returns"""
    kind = s["kind"]
    if kind == "var":
        t = expression(c, s["value"])
        require(s["name"] not in c.locals, "typ_decl", s)
        return c.with_local(s["name"], t), False
    if kind == "return" and s["value"] is not None:
        require(subtype(c, expression(c, s["value"]), result), "typ_retT", s)
        return c, True
    # Your work: the other statements.
    unfinished(s)


def block(c: Context, result: Type, body: list[Node]) -> bool:
    """H;G;L;rt ⊢ b; returns"""
    returns = False
    for s in body:
        require(not returns, "typ_stmts", s)
        c, returns = statement(c, result, s)
    return returns


def program(declarations: list[Node]) -> None:
    """⊢ prog"""
    c = Context({}, dict(BUILT_INS), {})
    # Your work: the passes that fill H and G, and the other premises of typ_fdeclok.
    for d in declarations:
        if d["kind"] != "function":
            unfinished(d)
        inside = c._replace(locals={p["name"]: p["type"] for p in d["params"]})
        require(block(inside, d["result"], d["body"]), "typ_fdeclok", d)


try:
    program(read_program()["declarations"])
    print("accept")
except Rejected as reason:
    print(f"reject: {reason}")

"""A type checker for Oat: the model solution."""

from typing import NamedTuple

from oat_types import BOOL, BUILT_INS, INT, VOID, Type, array, function
from tree import Node, read_program


class Rejected(Exception):
    """A premise fails."""


def require(holds: bool, rule: str, node: Node) -> None:
    if not holds:
        raise Rejected(f"{rule} fails on line {node['line']}")


class Context(NamedTuple):
    """H, G and L."""

    structs: dict[str, list[Node]]
    globals: dict[str, Type]
    functions: set[str]
    locals: dict[str, Type]

    def with_local(self, name: str, t: Type) -> "Context":
        return self._replace(locals={**self.locals, name: t})


def well_formed(c: Context, t: Type, node: Node) -> None:
    """H ⊢ t"""
    if t["kind"] == "struct":
        require(t["name"] in c.structs, "wf_reftokokstruct", node)
    parts = [t[key] for key in ("element", "type", "result") if key in t]
    for part in parts + t.get("params", []):
        well_formed(c, part, node)


def subtype(c: Context, sub: Type, sup: Type) -> bool:
    """H ⊢ sub ≤ sup"""
    if sup["kind"] == "nullable":
        return subtype(c, sub["type"] if sub["kind"] == "nullable" else sub, sup["type"])
    if sub["kind"] == sup["kind"] == "struct":
        longer, shorter = c.structs[sub["name"]], c.structs[sup["name"]]
        return longer[: len(shorter)] == shorter
    if sub["kind"] == sup["kind"] == "function":
        pairs = zip(sub["params"], sup["params"])
        return (
            len(sub["params"]) == len(sup["params"])
            and all(subtype(c, given, taken) for taken, given in pairs)
            and subtype(c, sub["result"], sup["result"])
        )
    return sub == sup


def fits(c: Context, e: Node, wanted: Type, rule: str) -> None:
    """H;G;L ⊢ e : t and H ⊢ t ≤ wanted"""
    require(subtype(c, expression(c, e), wanted), rule, e)


def of_kind(c: Context, e: Node, kind: str, rule: str) -> Type:
    t = expression(c, e)
    require(t["kind"] == kind, rule, e)
    return t


def call(c: Context, e: Node, rule: str) -> Type:
    callee = of_kind(c, e["callee"], "function", rule)
    require(len(e["args"]) == len(callee["params"]), rule, e)
    for argument, parameter in zip(e["args"], callee["params"]):
        fits(c, argument, parameter, rule)
    result: Type = callee["result"]
    return result


def binary(c: Context, e: Node) -> Type:
    left, right = expression(c, e["left"]), expression(c, e["right"])
    if e["op"] in ("==", "!="):
        require(subtype(c, left, right) and subtype(c, right, left), "typ_eq", e)
        return BOOL
    operand = BOOL if e["op"] in ("&", "|") else INT
    require(left == right == operand, "typ_bop", e)
    return BOOL if e["op"] in ("<", "<=", ">", ">=") else operand


def field_types(c: Context, name: str) -> dict[str, Type]:
    return {f["name"]: f["type"] for f in c.structs[name]}


def new_array(c: Context, e: Node) -> Type:
    element = e["element"]
    well_formed(c, element, e)
    if e["kind"] == "array":
        for value in e["values"]:
            fits(c, value, element, "typ_carr")
    elif e["kind"] == "new_array":
        fits(c, e["size"], INT, "typ_newarray")
        require(element["kind"] in ("int", "bool", "nullable"), "typ_newarray", e)
    else:
        fits(c, e["size"], INT, "typ_newarrayinit")
        require(e["name"] not in c.locals, "typ_newarrayinit", e)
        fits(c.with_local(e["name"], INT), e["value"], element, "typ_newarrayinit")
    return array(element)


def new_struct(c: Context, e: Node) -> Type:
    require(e["name"] in c.structs, "typ_structex", e)
    types = field_types(c, e["name"])
    require(sorted(f["name"] for f in e["fields"]) == sorted(types), "typ_structex", e)
    for f in e["fields"]:
        fits(c, f["value"], types[f["name"]], "typ_structex")
    return {"kind": "struct", "name": e["name"]}


def expression(c: Context, e: Node) -> Type:
    """H;G;L ⊢ e : t"""
    kind = e["kind"]
    if kind in ("int", "bool", "string"):
        return {"kind": kind}
    if kind == "null":
        well_formed(c, e["type"], e)
        return {"kind": "nullable", "type": e["type"]}
    if kind == "name":
        require(e["name"] in c.locals or e["name"] in c.globals, "typ_global", e)
        return c.locals.get(e["name"]) or c.globals[e["name"]]
    if kind == "index":
        fits(c, e["index"], INT, "typ_index")
        element: Type = of_kind(c, e["array"], "array", "typ_index")["element"]
        return element
    if kind == "length":
        of_kind(c, e["array"], "array", "typ_length")
        return INT
    if kind == "field":
        types = field_types(c, of_kind(c, e["record"], "struct", "typ_field")["name"])
        require(e["name"] in types, "typ_field", e)
        return types[e["name"]]
    if kind == "call":
        result = call(c, e, "typ_call")
        require(result != VOID, "typ_call", e)
        return result
    if kind == "unary":
        return of_kind(c, e["operand"], "bool" if e["op"] == "!" else "int", "typ_uop")
    if kind == "binary":
        return binary(c, e)
    return new_struct(c, e) if kind == "new_struct" else new_array(c, e)


def statement(c: Context, result: Type, s: Node) -> tuple[Context, bool]:
    """H;G;L;rt ⊢ s ⇒ L'; returns"""
    kind = s["kind"]
    if kind == "var":
        t = expression(c, s["value"])
        require(s["name"] not in c.locals, "typ_decl", s)
        return c.with_local(s["name"], t), False
    if kind == "assign":
        name = s["target"]["name"] if s["target"]["kind"] == "name" else None
        require(name in c.locals or name not in c.functions, "typ_assn", s)
        fits(c, s["value"], expression(c, s["target"]), "typ_assn")
        return c, False
    if kind == "call":
        require(call(c, s, "typ_scall") == VOID, "typ_scall", s)
        return c, False
    if kind == "return":
        if s["value"] is None:
            require(result == VOID, "typ_retVoid", s)
        else:
            fits(c, s["value"], result, "typ_retT")
        return c, True
    if kind in ("if", "if_nonnull"):
        return c, branches(c, result, s)
    loop(c, result, s)
    return c, False


def branches(c: Context, result: Type, s: Node) -> bool:
    inside = c
    if s["kind"] == "if":
        fits(c, s["condition"], BOOL, "typ_if")
    else:
        well_formed(c, s["type"], s)
        found = of_kind(c, s["value"], "nullable", "typ_ifq")
        require(subtype(c, found["type"], s["type"]), "typ_ifq", s)
        inside = c.with_local(s["name"], s["type"])
    then, otherwise = block(inside, result, s["then"]), block(c, result, s["else"])
    return then and otherwise


def loop(c: Context, result: Type, s: Node) -> None:
    """A `while` is a `for` with no declarations and no step."""
    rule = f"typ_{s['kind']}"
    for declaration in s.get("vars", []):
        c, _ = statement(c, result, declaration)
    if s["condition"] is not None:
        fits(c, s["condition"], BOOL, rule)
    if s.get("step") is not None:
        require(not block(c, result, [s["step"]]), rule, s)
    block(c, result, s["body"])


def block(c: Context, result: Type, body: list[Node]) -> bool:
    """H;G;L;rt ⊢ b; returns"""
    returns = False
    for s in body:
        require(not returns, "typ_stmts", s)
        c, returns = statement(c, result, s)
    return returns


def bindings(c: Context, written: list[Node], rule: str, node: Node) -> dict[str, Type]:
    """Fields or parameters, which have different names and well-formed types."""
    types = {binding["name"]: binding["type"] for binding in written}
    require(len(types) == len(written), rule, node)
    for t in types.values():
        well_formed(c, t, node)
    return types


def program(declarations: list[Node]) -> None:
    """⊢ prog"""
    structs, functions, variables = (
        [d for d in declarations if d["kind"] == kind] for kind in ("struct", "function", "global")
    )
    c = Context({}, dict(BUILT_INS), set(BUILT_INS), {})
    for d in structs:
        require(d["name"] not in c.structs, "typ_stdecl", d)
        c.structs[d["name"]] = d["fields"]
    for d in structs:
        bindings(c, d["fields"], "typ_tdeclok", d)
    for d in functions:
        require(d["name"] not in c.globals, "typ_ffdecl", d)
        c.globals[d["name"]] = function([p["type"] for p in d["params"]], d["result"])
        c.functions.add(d["name"])
        well_formed(c, c.globals[d["name"]], d)
    for d in variables:
        require(d["name"] not in c.globals, "typ_ggdecl", d)
        c.globals[d["name"]] = expression(c, d["value"])
    for d in functions:
        inside = c._replace(locals=bindings(c, d["params"], "typ_fdeclok", d))
        require(block(inside, d["result"], d["body"]), "typ_fdeclok", d)


try:
    program(read_program()["declarations"])
    print("accept")
except Rejected as reason:
    print(f"reject: {reason}")

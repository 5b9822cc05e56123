"""Keiko for expressions, in the least stack."""

from listing import Listing
from tree import Node, read_program, unfinished

UNARY = {"-": "UMINUS", "not": "NOT"}
BINARY = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "div": "DIV", "mod": "MOD"}
BINARY |= {"=": "EQ", "<>": "NEQ", "<": "LT", "<=": "LEQ", ">": "GT", ">=": "GEQ"}
BINARY |= {"and": "AND", "or": "OR"}
# The operator that gives the same result from exchanged operands.
MIRROR = {"+": "+", "*": "*", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

code = Listing()


def cost(node: Node) -> int:
    if node["kind"] == "unary":
        return cost(node["operand"])
    if node["kind"] == "binary":
        left, right = cost(node["left"]), cost(node["right"])
        return left + 1 if left == right else max(left, right)
    return 1


def binary(op: str, left: Node, right: Node) -> None:
    if cost(left) >= cost(right):
        expression(left)
        expression(right)
    else:
        expression(right)
        expression(left)
        if op in MIRROR:
            op = MIRROR[op]
        else:
            code.emit("SWAP")
    code.emit(BINARY[op])


def expression(node: Node) -> None:
    """Code that pushes the value of an expression."""
    kind = node["kind"]
    if kind in ("number", "boolean"):
        code.emit("CONST", int(node["value"]))
    elif kind == "name":
        code.emit("LDGW", code.variable(node["name"]))
    elif kind == "unary":
        expression(node["operand"])
        code.emit(UNARY[node["op"]])
    elif kind == "binary":
        binary(node["op"], node["left"], node["right"])
    else:
        unfinished(node)


def statement(node: Node) -> None:
    kind = node["kind"]
    if kind == "assign":
        expression(node["value"])
        code.emit("STGW", code.variable(node["target"]["name"]))
    elif kind == "print":
        expression(node["value"])
        code.call_library("print", 1)
    elif kind == "newline":
        code.call_library("newline", 0)
    else:
        unfinished(node)


code.begin_procedure("MAIN")
for each in read_program()["body"]:
    statement(each)
code.end_procedure()
code.finish()

"""Keiko for expressions. Try it: python3 compiler.py tests/example/sum.p | keiko run -"""

from listing import Listing
from tree import Node, read_program, unfinished

code = Listing()


def expression(node: Node) -> None:
    """Code that pushes the value of an expression."""
    kind = node["kind"]
    if kind in ("number", "boolean"):
        code.emit("CONST", int(node["value"]))
    elif kind == "name":
        code.emit("LDGW", code.variable(node["name"]))
    elif kind == "binary" and node["op"] == "+":
        expression(node["left"])
        expression(node["right"])
        code.emit("PLUS")
    else:
        # Your work: the other operators, and then the order of the operands.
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

"""Straight-line code: expressions from left to right, assignment and printing."""

from listing import Listing
from tree import Node, unfinished

COMPARISONS = {"=": "EQ", "<>": "NEQ", "<": "LT", "<=": "LEQ", ">": "GT", ">=": "GEQ"}
BINARY = {
    "+": "PLUS",
    "-": "MINUS",
    "*": "TIMES",
    "div": "DIV",
    "mod": "MOD",
    "and": "AND",
    "or": "OR",
    **COMPARISONS,
}
UNARY = {"-": "UMINUS", "not": "NOT"}
LIBRARY = ("print_num", "print_char", "newline")


class Plain:
    """Extend a method by handling your own kinds of node, and passing the rest to `super()`."""

    def __init__(self) -> None:
        self.code = Listing()

    def main(self, body: list[Node]) -> None:
        self.code.begin_procedure("MAIN")
        self.statements(body)
        self.code.end_procedure()
        self.code.finish()

    def statements(self, body: list[Node]) -> None:
        for node in body:
            self.statement(node)

    def statement(self, node: Node) -> None:
        """Code that leaves the stack as it found it."""
        kind = node["kind"]
        if kind == "assign":
            self.expression(node["value"])
            self.store(node["target"])
        elif kind == "print":
            self.expression(node["value"])
            self.code.call_library("print", 1)
        elif kind == "newline":
            self.code.call_library("newline", 0)
        elif kind == "call" and node["name"] in LIBRARY:
            for argument in node["args"]:
                self.expression(argument)
            self.code.call_library(node["name"], len(node["args"]))
        else:
            unfinished(node)

    def expression(self, node: Node) -> None:
        """Code that pushes one word."""
        kind = node["kind"]
        if kind in ("number", "boolean", "char"):
            self.code.emit("CONST", int(node["value"]))
        elif kind in ("name", "index", "field", "deref"):
            self.load(node)
        elif kind == "unary":
            self.expression(node["operand"])
            self.code.emit(UNARY[node["op"]])
        elif kind == "binary":
            self.expression(node["left"])
            self.expression(node["right"])
            self.code.emit(BINARY[node["op"]])
        else:
            unfinished(node)

    def load(self, variable: Node) -> None:
        self.code.emit("LDGW", self.code.variable(variable["name"]))

    def store(self, variable: Node) -> None:
        self.code.emit("STGW", self.code.variable(variable["name"]))

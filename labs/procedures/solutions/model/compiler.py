"""Keiko for nested procedures, with var and procedure parameters."""

from typing import NamedTuple

from control import Control
from plain import LIBRARY
from tree import Node, read_program

STATIC_LINK = 12
FIRST_PARAMETER = 16


class Meaning(NamedTuple):
    declaration: Node
    level: int  # Of the block that declares it. Globals are at level 0.
    offset: int
    symbol: str


Environment = dict[str, Meaning]


def each_name(declarations: list[Node]) -> list[tuple[str, Node]]:
    return [(name, node) for node in declarations for name in node.get("names") or [node["name"]]]


def words(parameter: Node) -> int:
    return 2 if parameter["kind"] == "proc_param" else 1


class Compiler(Control):
    def __init__(self) -> None:
        super().__init__()
        self.names: Environment = {}
        self.level = 0

    def block(self, node: Node, outer: Environment, level: int, symbol: str) -> int:
        """Compiles a block's procedures and enters its scope. Returns its frame size."""
        names = dict(outer)
        offset = FIRST_PARAMETER
        for name, parameter in each_name(node.get("params", [])):
            names[name] = Meaning(parameter, level, offset, "")
            offset += 4 * words(parameter)
        frame_size = 0
        for name, local in each_name(node["declarations"]):
            if local["kind"] == "var":
                frame_size += 4
            names[name] = Meaning(local, level, -frame_size, f"{symbol}.{name}")
        for inner in node["declarations"]:
            if inner["kind"] == "proc":
                self.procedure(inner, names, level + 1)
        self.names, self.level = names, level
        return frame_size

    def procedure(self, node: Node, outer: Environment, level: int) -> None:
        symbol = outer[node["name"]].symbol
        self.code.begin_procedure(symbol, self.block(node, outer, level, symbol))
        self.statements(node["body"])
        if node["result"]:
            self.code.emit("ERROR", "E_RETURN", 0)
        self.code.end_procedure()

    def frame(self, level: int) -> None:
        """Pushes the base of the enclosing frame at `level`."""
        if level == 0:
            self.code.emit("CONST", 0)
            return
        self.code.emit("LOCAL", 0)
        for _ in range(self.level - level):
            self.code.emit("LDNW", STATIC_LINK)

    def address(self, variable: Node) -> None:
        meaning = self.names[variable["name"]]
        if meaning.level == 0:
            self.code.emit("GLOBAL", self.code.variable(variable["name"]))
            return
        self.frame(meaning.level)
        self.code.emit("CONST", meaning.offset)
        self.code.emit("OFFSET")
        if meaning.declaration["kind"] == "var_param":
            self.code.emit("LOADW")

    def closure(self, meaning: Meaning) -> None:
        """Pushes a static link, then a code address."""
        if meaning.declaration["kind"] == "proc":
            self.frame(meaning.level)
            self.code.emit("GLOBAL", meaning.symbol)
            return
        for offset in (meaning.offset + 4, meaning.offset):
            self.frame(meaning.level)
            self.code.emit("LDNW", offset)

    def call(self, node: Node, instruction: str) -> None:
        callee = self.names[node["name"]]
        parameters = [each for _, each in each_name(callee.declaration["params"])]
        for parameter, argument in reversed(list(zip(parameters, node["args"]))):
            if parameter["kind"] == "var_param":
                self.address(argument)
            elif parameter["kind"] == "proc_param":
                self.closure(self.names[argument["name"]])
            else:
                self.expression(argument)
        self.closure(callee)
        self.code.emit(instruction, sum(map(words, parameters)))

    def statement(self, node: Node) -> None:
        if node["kind"] == "call" and node["name"] not in LIBRARY:
            self.call(node, "PCALL")
        elif node["kind"] == "return" and node["value"]:
            self.expression(node["value"])
            self.code.emit("RETURNW")
        elif node["kind"] == "return":
            self.code.emit("RETURN")
        else:
            super().statement(node)

    def expression(self, node: Node) -> None:
        if node["kind"] == "call":
            self.call(node, "PCALLW")
        else:
            super().expression(node)

    def load(self, variable: Node) -> None:
        self.address(variable)
        self.code.emit("LOADW")

    def store(self, variable: Node) -> None:
        self.address(variable)
        self.code.emit("STOREW")


program = read_program()
compiler = Compiler()
compiler.block(program, {}, 0, "Main")
compiler.main(program["body"])

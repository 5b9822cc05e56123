"""Keiko for arrays, records and pointers."""

from control import Control
from tree import Node, read_program, unfinished


class Compiler(Control):
    """A type is represented by the node that describes it."""

    def __init__(self, declarations: list[Node]) -> None:
        super().__init__()
        self.types: dict[str, Node] = {}
        self.variables: dict[str, Node] = {}
        for node in declarations:
            if node["kind"] == "type":
                self.types[node["name"]] = node["type"]
            else:
                for name in node["names"]:
                    self.variables[name] = node["type"]
                    self.code.variable(name, self.size_of(node["type"]))

    def resolve(self, type_: Node) -> Node:
        """Looks through declared names. `integer`, `boolean` and `char` stay as they are."""
        while type_["kind"] == "named" and type_["name"] in self.types:
            type_ = self.types[type_["name"]]
        return type_

    def size_of(self, type_: Node) -> int:
        type_ = self.resolve(type_)
        if type_["kind"] == "array":
            return int(type_["length"]["value"]) * self.size_of(type_["element"])
        if type_["kind"] == "record":
            return sum(self.size_of(field) for _, field in fields(type_))
        return 4

    def type_of(self, node: Node) -> Node:
        if node["kind"] == "index":
            return self.resolve(self.type_of(node["array"])["element"])
        if node["kind"] == "field":
            return self.resolve(dict(fields(self.type_of(node["record"])))[node["name"]])
        if node["kind"] == "deref":
            return self.resolve(self.type_of(node["pointer"])["target"])
        return self.resolve(self.variables[node["name"]])

    def address(self, node: Node) -> Node:
        """Code that pushes the address of a variable. Returns the variable's type."""
        if node["kind"] == "name":
            self.code.emit("GLOBAL", self.code.variable(node["name"]))
            return self.resolve(self.variables[node["name"]])
        if node["kind"] == "field":
            offset = 0
            for name, type_ in fields(self.address(node["record"])):
                if name == node["name"]:
                    self.code.emit("CONST", offset)
                    self.code.emit("OFFSET")
                    return self.resolve(type_)
                offset += self.size_of(type_)
        if node["kind"] == "index":
            array = self.address(node["array"])
            self.expression(node["index"])
            self.code.emit("CONST", array["length"]["value"])
            self.code.emit("BOUND", node["line"])
            self.code.emit("CONST", self.size_of(array["element"]))
            self.code.emit("TIMES")
            self.code.emit("OFFSET")
            return self.type_of(node)
        if node["kind"] == "deref":
            self.load(node["pointer"])
            self.code.emit("NCHECK", node["line"])
            return self.type_of(node)
        unfinished(node)

    def load(self, variable: Node) -> None:
        self.address(variable)
        self.code.emit("LOADW")

    def store(self, variable: Node) -> None:
        self.address(variable)
        self.code.emit("STOREW")

    def expression(self, node: Node) -> None:
        if node["kind"] == "nil":
            self.code.emit("CONST", 0)
        else:
            super().expression(node)

    def statement(self, node: Node) -> None:
        if node["kind"] == "call" and node["name"] == "new":
            (pointer,) = node["args"]
            self.code.emit("CONST", self.size_of(self.type_of(pointer)["target"]))
            self.code.call_library("new", 1, "PCALLW")
            self.store(pointer)
        elif node["kind"] == "assign" and self.is_aggregate(node["target"]):
            self.address(node["target"])
            type_ = self.address(node["value"])
            self.code.emit("CONST", self.size_of(type_))
            self.code.emit("FIXCOPY")
        else:
            super().statement(node)

    def is_aggregate(self, variable: Node) -> bool:
        return self.type_of(variable)["kind"] in ("array", "record")


def fields(record: Node) -> list[tuple[str, Node]]:
    return [(name, group["type"]) for group in record["fields"] for name in group["names"]]


program = read_program()
Compiler(program["declarations"]).main(program["body"])

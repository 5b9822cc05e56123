"""Keiko for data structures. Try it: python3 compiler.py tests/example/pair.p | keiko run -"""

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
        if type_["kind"] == "named":
            return 4
        if type_["kind"] == "record":
            return sum(self.size_of(field) for _, field in fields(type_))
        # Your work: arrays and pointers.
        unfinished(type_)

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
        # Your work: `index` and `deref`.
        unfinished(node)

    def load(self, variable: Node) -> None:
        self.address(variable)
        self.code.emit("LOADW")

    def store(self, variable: Node) -> None:
        self.address(variable)
        self.code.emit("STOREW")

    # Your work: extend `expression` with `nil`, and `statement` with `new` and with copying.


def fields(record: Node) -> list[tuple[str, Node]]:
    return [(name, group["type"]) for group in record["fields"] for name in group["names"]]


program = read_program()
Compiler(program["declarations"]).main(program["body"])

"""Keiko for procedures. Try it: python3 compiler.py tests/example/greet.p | keiko run -"""

from control import Control
from plain import LIBRARY
from tree import Node, read_program, unfinished


class Compiler(Control):
    """So far, every variable is global and every procedure is at the top level."""

    def procedure(self, node: Node) -> None:
        # Your work: an environment that says where each parameter, local and procedure is.
        for part in node["params"] + node["declarations"]:
            unfinished(part)
        self.code.begin_procedure(f"_{node['name']}")
        self.statements(node["body"])
        self.code.end_procedure()

    def call(self, node: Node) -> None:
        # Your work: arguments, the static link, and results.
        self.code.emit("CONST", 0)
        self.code.emit("GLOBAL", f"_{node['name']}")
        self.code.emit("PCALL", 0)

    def statement(self, node: Node) -> None:
        if node["kind"] == "call" and node["name"] not in LIBRARY:
            self.call(node)
        else:
            # Your work: `return`.
            super().statement(node)

    # Your work: extend `expression` with calls, and replace `load` and `store`.


program = read_program()
compiler = Compiler()
for declaration in program["declarations"]:
    if declaration["kind"] == "proc":
        compiler.procedure(declaration)
compiler.main(program["body"])

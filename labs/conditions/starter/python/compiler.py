"""Keiko for conditions. Try it: python3 compiler.py tests/example/less.p | keiko run -"""

from plain import Plain
from tree import Node, read_program, unfinished


class Compiler(Plain):
    def condition(self, node: Node, if_true: str, if_false: str) -> None:
        """Code that jumps to one of two labels, and leaves nothing on the stack."""
        if node.get("op") == "<":
            self.expression(node["left"])
            self.expression(node["right"])
            self.code.emit("JLT", if_true)
            self.code.emit("JUMP", if_false)
        else:
            # Your work: the other comparisons, `not`, `and`, `or`, and plain numbers.
            unfinished(node)

    def statement(self, node: Node) -> None:
        if node["kind"] == "if":
            (arm,) = node["arms"]
            then, otherwise, done = (self.code.label() for _ in range(3))
            self.condition(arm["test"], then, otherwise)
            self.code.emit("LABEL", then)
            self.statements(arm["body"])
            self.code.emit("JUMP", done)
            self.code.emit("LABEL", otherwise)
            self.statements(node["else"])
            self.code.emit("LABEL", done)
        else:
            # Your work: `while`.
            super().statement(node)


Compiler().main(read_program()["body"])

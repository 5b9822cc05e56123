"""Keiko for loops. Try it: python3 compiler.py tests/example/count-down.p | keiko run -"""

from control import Control
from tree import Node, read_program


class Compiler(Control):
    def statement(self, node: Node) -> None:
        if node["kind"] == "while" and len(node["arms"]) == 1:
            arm = node["arms"][0]
            top, done = self.code.label(), self.code.label()
            self.code.emit("LABEL", top)
            self.jump_unless(arm["test"], done)
            self.statements(arm["body"])
            self.code.emit("JUMP", top)
            self.code.emit("LABEL", done)
        else:
            # Your work: `repeat`, `loop`, `exit`, `case`, and a `while` with several arms.
            super().statement(node)


Compiler().main(read_program()["body"])

"""Keiko for loops and `case`."""

from control import Control
from tree import Node, read_program


class Compiler(Control):
    def __init__(self) -> None:
        super().__init__()
        self.exits: list[str] = []

    def statement(self, node: Node) -> None:
        kind = node["kind"]
        if kind == "repeat":
            top = self.label_here()
            self.statements(node["body"])
            self.jump_unless(node["test"], top)
        elif kind == "while":
            top = self.label_here()
            for arm in node["arms"]:
                self.arm(arm, top)
        elif kind == "loop":
            top, done = self.label_here(), self.code.label()
            self.exits.append(done)
            self.statements(node["body"])
            self.exits.pop()
            self.code.emit("JUMP", top)
            self.code.emit("LABEL", done)
        elif kind == "exit":
            self.code.emit("JUMP", self.exits[-1])
        elif kind == "case":
            self.case(node)
        else:
            super().statement(node)

    def case(self, node: Node) -> None:
        arms = [(self.code.label(), arm) for arm in node["arms"]]
        done = self.code.label()
        self.expression(node["selector"])
        for start, arm in arms:
            for label in arm["labels"]:
                self.code.emit("DUP", 0)
                self.expression(label)
                self.code.emit("JEQ", start)
        self.code.emit("POP", 1)  # No label matched.
        self.statements(node["else"])
        for start, arm in arms:
            self.code.emit("JUMP", done)
            self.code.emit("LABEL", start)
            self.code.emit("POP", 1)
            self.statements(arm["body"])
        self.code.emit("LABEL", done)

    def label_here(self) -> str:
        label = self.code.label()
        self.code.emit("LABEL", label)
        return label


Compiler().main(read_program()["body"])

"""`if` and `while`, with conditions that are correct but make no attempt to be short."""

from plain import Plain
from tree import Node, unfinished


class Control(Plain):
    def statement(self, node: Node) -> None:
        if node["kind"] == "if":
            done = self.code.label()
            for arm in node["arms"]:
                self.arm(arm, done)
            self.statements(node["else"])
            self.code.emit("LABEL", done)
        elif node["kind"] == "while":
            if len(node["arms"]) > 1:
                unfinished(node["arms"][1])
            top = self.code.label()
            self.code.emit("LABEL", top)
            self.arm(node["arms"][0], top)
        else:
            super().statement(node)

    def arm(self, arm: Node, afterwards: str) -> None:
        """If the test holds, runs the body and jumps to `afterwards`. If not, falls through."""
        skip = self.code.label()
        self.jump_unless(arm["test"], skip)
        self.statements(arm["body"])
        self.code.emit("JUMP", afterwards)
        self.code.emit("LABEL", skip)

    def jump_unless(self, test: Node, target: str) -> None:
        self.expression(test)
        self.code.emit("JEQZ", target)

    def expression(self, node: Node) -> None:
        if node.get("op") not in ("and", "or"):
            super().expression(node)
            return
        done = self.code.label()
        self.expression(node["left"])
        self.code.emit("DUP", 0)
        self.code.emit("JEQZ" if node["op"] == "and" else "JNEQZ", done)
        self.code.emit("POP", 1)
        self.expression(node["right"])
        self.code.emit("LABEL", done)
        self.code.emit("CONST", 0)
        self.code.emit("NEQ")

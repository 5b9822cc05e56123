"""Keiko for conditions, falling through wherever it can."""

from plain import COMPARISONS, Plain
from tree import Node, read_program

OPPOSITE = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


class Compiler(Plain):
    def jump_if(self, node: Node, sense: bool, target: str) -> None:
        """Jumps to `target` if the condition has the value `sense`, or else falls through."""
        op = node.get("op")
        if op in COMPARISONS:
            self.expression(node["left"])
            self.expression(node["right"])
            self.code.emit("J" + COMPARISONS[op if sense else OPPOSITE[op]], target)
        elif op == "not":
            self.jump_if(node["operand"], not sense, target)
        elif op in ("and", "or"):
            deciding = op == "or"
            if sense == deciding:
                self.jump_if(node["left"], sense, target)
                self.jump_if(node["right"], sense, target)
            else:
                skip = self.code.label()
                self.jump_if(node["left"], deciding, skip)
                self.jump_if(node["right"], sense, target)
                self.code.emit("LABEL", skip)
        else:
            self.expression(node)
            self.code.emit("JNEQZ" if sense else "JEQZ", target)

    def statement(self, node: Node) -> None:
        if node["kind"] == "if":
            (arm,) = node["arms"]
            otherwise, done = self.code.label(), self.code.label()
            self.jump_if(arm["test"], False, otherwise)
            self.statements(arm["body"])
            if node["else"]:
                self.code.emit("JUMP", done)
            self.code.emit("LABEL", otherwise)
            self.statements(node["else"])
            self.code.emit("LABEL", done)
        elif node["kind"] == "while":
            (arm,) = node["arms"]
            body, test = self.code.label(), self.code.label()
            self.code.emit("JUMP", test)
            self.code.emit("LABEL", body)
            self.statements(arm["body"])
            self.code.emit("LABEL", test)
            self.jump_if(arm["test"], True, body)
        else:
            super().statement(node)


Compiler().main(read_program()["body"])

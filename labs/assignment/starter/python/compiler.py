"""Definite assignment. Try it: python3 compiler.py tests/example/out-of-order.p"""

import sys

from tree import Node, read_program, unfinished

Names = frozenset[str]


def check(node: Node, assigned: Names) -> None:
    """Rejects the program if an expression reads a variable that is not in `assigned`."""
    if node["kind"] == "name" and node["name"] not in assigned:
        print(f"reject: {node['name']} may be read on line {node['line']} before it is set")
        sys.exit()
    for key in ("operand", "left", "right"):
        if key in node:
            check(node[key], assigned)


def statement(node: Node, assigned: Names) -> Names:
    """Given what is certainly set before a statement, returns what is certainly set after it."""
    kind = node["kind"]
    if kind == "assign":
        check(node["value"], assigned)
        return assigned | {node["target"]["name"]}
    if kind == "print":
        check(node["value"], assigned)
        return assigned
    if kind == "newline":
        return assigned
    # Your work: `if`, `case`, `while`, `repeat`, `loop` and `exit`.
    unfinished(node)


def statements(body: list[Node], assigned: Names) -> Names:
    for node in body:
        assigned = statement(node, assigned)
    return assigned


statements(read_program()["body"], frozenset())
print("accept")

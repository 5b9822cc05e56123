"""Definite assignment."""

import sys

from tree import Node, read_program

# What is certainly set at a point, or None if no path reaches it.
State = frozenset[str] | None


def meet(states: list[State]) -> State:
    reached = [state for state in states if state is not None]
    return frozenset.intersection(*reached) if reached else None


def check(node: Node, state: State) -> None:
    if node["kind"] == "name" and state is not None and node["name"] not in state:
        print(f"reject: {node['name']} may be read on line {node['line']} before it is set")
        sys.exit()
    for key in ("operand", "left", "right"):
        if key in node:
            check(node[key], state)


def statement(node: Node, before: State, exits: list[State]) -> State:
    """`exits` gathers the state at each `exit` of the innermost `loop`."""
    kind = node["kind"]
    if kind in ("assign", "print"):
        check(node["value"], before)
    if kind == "assign" and before is not None:
        return before | {node["target"]["name"]}
    if kind in ("if", "while"):
        for arm in node["arms"]:
            check(arm["test"], before)
    if kind == "case":
        check(node["selector"], before)
    if kind in ("if", "case"):
        bodies = [arm["body"] for arm in node["arms"]] + [node["else"]]
        return meet([statements(body, before, exits) for body in bodies])
    if kind == "while":
        for arm in node["arms"]:
            statements(arm["body"], before, exits)
    if kind == "repeat":
        after = statements(node["body"], before, exits)
        check(node["test"], after)
        return after
    if kind == "loop":
        own_exits: list[State] = []
        statements(node["body"], before, own_exits)
        return meet(own_exits)
    if kind == "exit":
        exits.append(before)
        return None
    return before


def statements(body: list[Node], state: State, exits: list[State]) -> State:
    for node in body:
        state = statement(node, state, exits)
    return state


statements(read_program()["body"], frozenset(), [])
print("accept")

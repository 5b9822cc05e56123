"""Infers stack types with a work list."""

import sys
from typing import NoReturn

from bytecode import Instruction, Program, read_program

# Top first, ending in "empty" or "a": `int :: ref :: a` is ("int", "ref", "a").
Stack = tuple[str, ...]

LOADS = {"iload": "int", "aload": "ref"}
STORES = {"istore": "int", "astore": "ref"}


def reject(reason: str) -> NoReturn:
    print(f"reject: {reason}")
    sys.exit()


def pop(wanted: str, stack: Stack) -> Stack:
    if stack[0] != wanted:
        reject(f"{wanted} is needed on top of {' :: '.join(stack)}")
    return stack[1:]


def variable(program: Program, number: int, wanted: str) -> str:
    if program.variables.get(number) != wanted:
        reject(f"variable {number} is not declared as {wanted}")
    return wanted


def after(program: Program, instruction: Instruction, stack: Stack) -> Stack:
    """The typing rules: the type of the stack after an instruction, given the type before it."""
    name, operand = instruction
    if name in LOADS:
        return (variable(program, operand, LOADS[name]), *stack)
    if name in STORES:
        return pop(variable(program, operand, STORES[name]), stack)
    if name == "bipush":
        return ("int", *stack)
    if name == "new":
        return ("ref", *stack)
    if name == "iadd":
        return ("int", *pop("int", pop("int", stack)))
    if name == "ifeq":
        return pop("int", stack)
    return pop("ref", pop("ref", stack))


def successors(point: int, instruction: Instruction) -> list[int]:
    if instruction.name in ("ifeq", "if_acmpeq"):
        return [point + 1, instruction.operand]
    return [point + 1]


def merge(one: Stack, other: Stack) -> Stack:
    """The most specific type of which both are instances."""
    for depth, (here, there) in enumerate(zip(one, other)):
        if here != there:
            return (*one[:depth], "a")
    return one


def infer(program: Program) -> list[Stack]:
    """The type of the stack at each point, from 0 to the number of instructions."""
    types: dict[int, Stack] = {0: ("empty",)}
    changed = {0}
    while changed:
        point = min(changed)
        changed.remove(point)
        if point == len(program.code):
            continue
        leaving = after(program, program.code[point], types[point])
        for target in successors(point, program.code[point]):
            merged = merge(types.get(target, leaving), leaving)
            if merged != types.get(target):
                types[target] = merged
                changed.add(target)
    return [types[point] for point in sorted(types)]


for point, stack in enumerate(infer(read_program())):
    print(f"{point}: {' :: '.join(stack)}")

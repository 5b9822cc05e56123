"""Infers stack types. Try it: python3 compiler.py tests/example/sum.jvm"""

import sys
from typing import NoReturn

from bytecode import Instruction, Program, read_program

# Top first, ending in "empty" or "a": `int :: ref :: a` is ("int", "ref", "a").
Stack = tuple[str, ...]


def reject(reason: str) -> NoReturn:
    print(f"reject: {reason}")
    sys.exit()


def pop(wanted: str, stack: Stack) -> Stack:
    if stack[0] != wanted:
        reject(f"{wanted} is needed on top of {' :: '.join(stack)}")
    return stack[1:]


def after(program: Program, instruction: Instruction, stack: Stack) -> Stack:
    """The typing rules: the type of the stack after an instruction, given the type before it."""
    if instruction.name == "bipush":
        return ("int", *stack)
    if instruction.name == "iadd":
        return ("int", *pop("int", pop("int", stack)))
    # Your work: the other seven instructions.
    sys.exit(f"`{instruction.name}` is not handled yet")


def infer(program: Program) -> list[Stack]:
    """The type of the stack at each point, from 0 to the number of instructions."""
    # Your work: follow jumps too, and merge the types where paths meet.
    types: list[Stack] = [("empty",)]
    for instruction in program.code:
        types.append(after(program, instruction, types[-1]))
    return types


for point, stack in enumerate(infer(read_program())):
    print(f"{point}: {' :: '.join(stack)}")

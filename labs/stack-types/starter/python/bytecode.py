"""Reads the `.jvm` file named on the command line. The tests are all free of syntax errors."""

import sys
from typing import NamedTuple


class Instruction(NamedTuple):
    name: str
    operand: int  # 0 for `iadd` and `new`, which have none.


class Program(NamedTuple):
    variables: dict[int, str]  # "int" or "ref"
    code: list[Instruction]


def read_program() -> Program:
    if len(sys.argv) != 2:
        sys.exit(f"usage: python3 {sys.argv[0]} FILE")
    program = Program({}, [])
    with open(sys.argv[1], encoding="utf-8-sig") as file:
        for line in file:
            words = line.split("//")[0].replace(":", " ").split()
            if words and words[0].isdigit():  # The instruction's own number.
                del words[0]
            if words and words[0] == "var":
                program.variables[int(words[1])] = words[2]
            elif words:
                program.code.append(Instruction(words[0], int(words[1]) if words[1:] else 0))
    return program

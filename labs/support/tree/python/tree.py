"""The syntax tree of the program to compile. See one with `keiko build --emit ast FILE`."""

import json
import os
import sys
from typing import Any, NoReturn

# Every node has a "kind" and a "line". Its other keys depend on its kind.
Node = dict[str, Any]


def read_program() -> Node:
    """The tree that the grader supplies, or else the tree of the file on the command line."""
    if "KEIKO_TREE" in os.environ:
        with open(os.environ["KEIKO_TREE"], encoding="utf-8") as file:
            text = file.read()
    else:
        text = ask_keiko()
    program: Node = json.loads(text)["program"]
    return program


def ask_keiko() -> str:
    import subprocess  # Slow to load, and the grader never needs it.

    if len(sys.argv) != 2:
        sys.exit(f"usage: python3 {sys.argv[0]} FILE")
    command = ["keiko", "build", "--emit", "ast", sys.argv[1]]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if done.returncode != 0:
        sys.exit(done.returncode)
    return done.stdout


def unfinished(node: Node) -> NoReturn:
    """Stops at a part of the language that is still to be written."""
    what = node.get("op", node["kind"])
    sys.exit(f"line {node['line']}: `{what}` is not handled yet")

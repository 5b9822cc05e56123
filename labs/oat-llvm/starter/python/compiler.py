"""Oat to LLVM. Try it: python3 compiler.py tests/example/twice.oat"""

from typing import NamedTuple

from builder import Builder, llvm_type, signature
from oat_types import BUILT_INS, INT, STRING, VOID, Type, function
from tree import Node, read_program, unfinished

RUNTIME = """declare i8* @oat_malloc(i64)
declare i8* @oat_alloc_array(i64)
declare void @oat_assert_array_length(i64*, i64)
"""

INSTRUCTIONS = {"+": "add", "-": "sub"}


class Value(NamedTuple):
    """An Oat type, and the LLVM operand that holds a value of it."""

    type: Type
    operand: str

    def __str__(self) -> str:
        return f"{llvm_type(self.type)} {self.operand}"


class Place(NamedTuple):
    """An Oat type, and the LLVM operand that points to a variable of it."""

    type: Type
    pointer: str


# A function's name stands for a value. Any other name stands for a place.
Context = dict[str, Value | Place]


def load(b: Builder, place: Place) -> Value:
    t = llvm_type(place.type)
    return Value(place.type, b.value(f"load {t}, {t}* {place.pointer}"))


def store(b: Builder, value: Value, place: Place) -> None:
    b.emit(f"store {value}, {llvm_type(place.type)}* {place.pointer}")


def declare(b: Builder, c: Context, name: str, value: Value) -> Context:
    """Makes a local variable, and gives the context that includes it."""
    place = Place(value.type, b.slot(name, llvm_type(value.type)))
    store(b, value, place)
    return {**c, name: place}


def locate(b: Builder, c: Context, e: Node) -> Place:
    """Finds the variable, element or field that an expression names."""
    if e["kind"] == "name":
        meaning = c[e["name"]]
        assert isinstance(meaning, Place), "the checker lets nobody assign to a function"
        return meaning
    # Your work: `index` and `field`.
    unfinished(e)


def call(b: Builder, callee: Value, arguments: list[Value]) -> Value:
    result = callee.type["result"]
    code = b.value(f"bitcast {callee} to {signature(callee.type)}*")
    instruction = f"call {llvm_type(result)} {code}({', '.join(map(str, arguments))})"
    if result == VOID:
        b.emit(instruction)
        return Value(VOID, "")
    return Value(result, b.value(instruction))


def expression(b: Builder, c: Context, e: Node) -> Value:
    """Emits the code for an expression, and says where its value is."""
    kind = e["kind"]
    if kind == "int":
        return Value(INT, str(e["value"]))
    if kind == "string":
        return Value(STRING, b.string(e["bytes"]))
    if kind == "name":
        meaning = c[e["name"]]
        return meaning if isinstance(meaning, Value) else load(b, meaning)
    if kind == "call":
        callee = expression(b, c, e["callee"])
        backwards = [expression(b, c, argument) for argument in reversed(e["args"])]
        return call(b, callee, backwards[::-1])
    if kind == "binary" and e["op"] in INSTRUCTIONS:
        left, right = expression(b, c, e["left"]), expression(b, c, e["right"])
        return Value(INT, b.value(f"{INSTRUCTIONS[e['op']]} {left}, {right.operand}"))
    # Your work: the other operators, and the other expressions.
    unfinished(e)


def statement(b: Builder, c: Context, s: Node) -> Context:
    """Emits the code for a statement, and gives the context for the next one."""
    kind = s["kind"]
    if kind == "var":
        return declare(b, c, s["name"], expression(b, c, s["value"]))
    if kind == "assign":
        target = locate(b, c, s["target"])
        store(b, expression(b, c, s["value"]), target)
    elif kind == "call":
        expression(b, c, s)
    elif kind == "return":
        b.terminate(f"ret {expression(b, c, s['value']) if s['value'] else 'void'}")
    else:
        # Your work: `if`, `if_nonnull`, `while` and `for`.
        unfinished(s)
    return c


def block(b: Builder, c: Context, body: list[Node]) -> None:
    for s in body:
        c = statement(b, c, s)


def function_value(symbol: str, t: Type) -> Value:
    return Value(t, f"bitcast ({signature(t)}* @{symbol} to i8*)")


def define(c: Context, d: Node) -> None:
    params = [llvm_type(p["type"]) for p in d["params"]]
    b = Builder(f"oat.{d['name']}", llvm_type(d["result"]), params)
    for number, p in enumerate(d["params"]):
        c = declare(b, c, p["name"], Value(p["type"], f"%arg{number}"))
    block(b, c, d["body"])
    b.finish()


def program(declarations: list[Node]) -> None:
    print(RUNTIME)
    c: Context = {}
    for name, t in BUILT_INS.items():
        print("declare", signature(t).replace(" ", f" @{name}", 1))
        c[name] = function_value(name, t)
    print()
    # The program's names get a prefix, so that a function may be called `main` or `malloc`.
    functions = [d for d in declarations if d["kind"] == "function"]
    for d in functions:
        t = function([p["type"] for p in d["params"]], d["result"])
        c[d["name"]] = function_value(f"oat.{d['name']}", t)

    entry = Builder("program", "i64", ["i64", "i8*"])
    for d in declarations:
        if d["kind"] != "function":
            # Your work: remember each struct, and give each global its value here.
            unfinished(d)
    status = entry.value("call i64 @oat.program(i64 %arg0, i8* %arg1)")
    entry.terminate(f"ret i64 {status}")
    entry.finish()

    for d in functions:
        define(c, d)


program(read_program()["declarations"])

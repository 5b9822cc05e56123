"""Oat to LLVM: the model solution."""

from typing import NamedTuple

from builder import Builder, llvm_type, signature
from oat_types import BOOL, BUILT_INS, INT, STRING, VOID, Type, array, function
from tree import Node, read_program

RUNTIME = """declare i8* @oat_malloc(i64)
declare i8* @oat_alloc_array(i64)
declare void @oat_assert_array_length(i64*, i64)
"""

INSTRUCTIONS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "&": "and",
    "|": "or",
    "[&]": "and",
    "[|]": "or",
}
SHIFTS = {"<<": "shl", ">>": "lshr", ">>>": "ashr"}
COMPARISONS = {"==": "eq", "!=": "ne", "<": "slt", "<=": "sle", ">": "sgt", ">=": "sge"}

# The fields of each struct, as declared.
STRUCTS: dict[str, list[Node]] = {}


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


def element_of(b: Builder, whole: Value, index: Value) -> Place:
    t = whole.type["element"]
    layout = f"{{ i64, [0 x {llvm_type(t)}] }}"
    pointer = b.value(f"bitcast {whole} to {layout}*")
    return Place(t, b.value(f"getelementptr {layout}, {layout}* {pointer}, i32 0, i32 1, {index}"))


def length_of(b: Builder, whole: Value) -> Place:
    return Place(INT, b.value(f"bitcast {whole} to i64*"))


def field_of(b: Builder, record: Value, name: str) -> Place:
    fields = STRUCTS[record.type["name"]]
    position = [f["name"] for f in fields].index(name)
    layout = "{ " + ", ".join(llvm_type(f["type"]) for f in fields) + " }"
    pointer = b.value(f"bitcast {record} to {layout}*")
    address = b.value(f"getelementptr {layout}, {layout}* {pointer}, i32 0, i32 {position}")
    return Place(fields[position]["type"], address)


def locate(b: Builder, c: Context, e: Node) -> Place:
    """Finds the variable, element or field that an expression names."""
    if e["kind"] == "name":
        meaning = c[e["name"]]
        assert isinstance(meaning, Place), "the checker lets nobody assign to a function"
        return meaning
    if e["kind"] == "field":
        return field_of(b, expression(b, c, e["record"]), e["name"])
    whole, index = expression(b, c, e["array"]), expression(b, c, e["index"])
    b.emit(f"call void @oat_assert_array_length(i64* {length_of(b, whole).pointer}, {index})")
    return element_of(b, whole, index)


def call(b: Builder, callee: Value, arguments: list[Value]) -> Value:
    result = callee.type["result"]
    code = b.value(f"bitcast {callee} to {signature(callee.type)}*")
    instruction = f"call {llvm_type(result)} {code}({', '.join(map(str, arguments))})"
    if result == VOID:
        b.emit(instruction)
        return Value(VOID, "")
    return Value(result, b.value(instruction))


def binary(b: Builder, op: str, left: Value, right: Value) -> Value:
    if op in COMPARISONS:
        return Value(BOOL, b.value(f"icmp {COMPARISONS[op]} {left}, {right.operand}"))
    if op in SHIFTS:
        count = b.value(f"and {right}, 63")
        return Value(INT, b.value(f"{SHIFTS[op]} {left}, {count}"))
    return Value(left.type, b.value(f"{INSTRUCTIONS[op]} {left}, {right.operand}"))


def unary(b: Builder, op: str, operand: Value) -> Value:
    if op == "-":
        return binary(b, "-", Value(INT, "0"), operand)
    return Value(operand.type, b.value(f"xor {operand}, {'true' if op == '!' else -1}"))


def new_array(b: Builder, c: Context, e: Node) -> Value:
    is_listed = e["kind"] == "array"
    size = Value(INT, str(len(e["values"]))) if is_listed else expression(b, c, e["size"])
    whole = Value(array(e["element"]), b.value(f"call i8* @oat_alloc_array({size})"))
    for number, value in enumerate(e.get("values", [])):
        store(b, expression(b, c, value), element_of(b, whole, Value(INT, str(number))))
    if e["kind"] == "new_array_init":
        test, body, done = b.fresh("test"), b.fresh("fill"), b.fresh("done")
        counter = Place(INT, b.slot(e["name"], "i64"))
        store(b, Value(INT, "0"), counter)
        b.start(test)
        index = load(b, counter)
        b.terminate(f"br {binary(b, '<', index, size)}, label %{body}, label %{done}")
        b.start(body)
        store(b, expression(b, {**c, e["name"]: counter}, e["value"]), element_of(b, whole, index))
        store(b, binary(b, "+", index, Value(INT, "1")), counter)
        b.terminate(f"br label %{test}")
        b.start(done)
    return whole


def new_struct(b: Builder, c: Context, e: Node) -> Value:
    pointer = b.value(f"call i8* @oat_malloc(i64 {8 * len(e['fields'])})")
    record = Value({"kind": "struct", "name": e["name"]}, pointer)
    for f in e["fields"]:
        store(b, expression(b, c, f["value"]), field_of(b, record, f["name"]))
    return record


def expression(b: Builder, c: Context, e: Node) -> Value:
    """Emits the code for an expression, and says where its value is."""
    kind = e["kind"]
    if kind == "int":
        return Value(INT, str(e["value"]))
    if kind == "bool":
        return Value(BOOL, "true" if e["value"] else "false")
    if kind == "null":
        return Value({"kind": "nullable", "type": e["type"]}, "null")
    if kind == "string":
        return Value(STRING, b.string(e["bytes"]))
    if kind == "name":
        meaning = c[e["name"]]
        return meaning if isinstance(meaning, Value) else load(b, meaning)
    if kind == "call":
        callee = expression(b, c, e["callee"])
        backwards = [expression(b, c, argument) for argument in reversed(e["args"])]
        return call(b, callee, backwards[::-1])
    if kind in ("index", "field"):
        return load(b, locate(b, c, e))
    if kind == "length":
        return load(b, length_of(b, expression(b, c, e["array"])))
    if kind == "unary":
        return unary(b, e["op"], expression(b, c, e["operand"]))
    if kind == "binary":
        return binary(b, e["op"], expression(b, c, e["left"]), expression(b, c, e["right"]))
    return new_struct(b, c, e) if kind == "new_struct" else new_array(b, c, e)


def branches(b: Builder, c: Context, s: Node) -> None:
    then, otherwise, merge = b.fresh("then"), b.fresh("else"), b.fresh("merge")
    if s["kind"] == "if":
        condition, inside = expression(b, c, s["condition"]), c
    else:
        value = Value(s["type"], expression(b, c, s["value"]).operand)
        condition = binary(b, "!=", value, Value(s["type"], "null"))
        inside = declare(b, c, s["name"], value)
    b.terminate(f"br {condition}, label %{then}, label %{otherwise}")
    b.start(then)
    block(b, inside, s["then"])
    b.terminate(f"br label %{merge}")
    b.start(otherwise)
    block(b, c, s["else"])
    b.start(merge)


def loop(b: Builder, c: Context, s: Node) -> None:
    """A `while` is a `for` with no declarations and no step."""
    pre, body, post = b.fresh("pre"), b.fresh("body"), b.fresh("post")
    for declaration in s.get("vars", []):
        c = statement(b, c, declaration)
    b.start(pre)
    if s["condition"]:
        b.terminate(f"br {expression(b, c, s['condition'])}, label %{body}, label %{post}")
    b.start(body)
    block(b, c, s["body"])
    if s.get("step"):
        statement(b, c, s["step"])
    b.terminate(f"br label %{pre}")
    b.start(post)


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
    elif kind in ("if", "if_nonnull"):
        branches(b, c, s)
    else:
        loop(b, c, s)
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

    STRUCTS.update((d["name"], d["fields"]) for d in declarations if d["kind"] == "struct")

    entry = Builder("program", "i64", ["i64", "i8*"])
    for d in declarations:
        if d["kind"] == "global":
            value = expression(entry, c, d["value"])
            c[d["name"]] = place = Place(value.type, f"@oat.{d['name']}")
            print(f"{place.pointer} = global {llvm_type(value.type)} zeroinitializer")
            store(entry, value, place)
    status = entry.value("call i64 @oat.program(i64 %arg0, i8* %arg1)")
    entry.terminate(f"ret i64 {status}")
    entry.finish()

    for d in functions:
        define(c, d)


program(read_program()["declarations"])

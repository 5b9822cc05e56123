"""Oat's types, and those of its built-in functions."""

from tree import Node

# A type is its JSON. Types have no "line", so `==` compares them.
Type = Node
INT: Type = {"kind": "int"}
BOOL: Type = {"kind": "bool"}
STRING: Type = {"kind": "string"}
VOID: Type = {"kind": "void"}


def array(element: Type) -> Type:
    return {"kind": "array", "element": element}


def function(params: list[Type], result: Type) -> Type:
    return {"kind": "function", "params": params, "result": result}


BUILT_INS = {
    "print_string": function([STRING], VOID),
    "print_int": function([INT], VOID),
    "print_bool": function([BOOL], VOID),
    "string_of_int": function([INT], STRING),
    "string_cat": function([STRING, STRING], STRING),
    "length_of_string": function([STRING], INT),
    "array_of_string": function([STRING], array(INT)),
    "string_of_array": function([array(INT)], STRING),
}

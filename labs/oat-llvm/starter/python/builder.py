"""Writes LLVM IR a line at a time. You should not need to change this file."""

from oat_types import Type


def llvm_type(t: Type) -> str:
    """Every reference is an `i8*`, so a subtype needs no conversion."""
    return {"int": "i64", "bool": "i1", "void": "void"}.get(t["kind"], "i8*")


def signature(t: Type) -> str:
    """The LLVM type of the code that a function value points to, such as `i64 (i8*, i1)`."""
    return f"{llvm_type(t['result'])} ({', '.join(map(llvm_type, t['params']))})"


class Builder:
    """One function. Nothing is printed until `finish`."""

    def __init__(self, name: str, result: str, params: list[str]) -> None:
        """The parameters are called `%arg0`, `%arg1` and so on."""
        arguments = ", ".join(f"{t} %arg{n}" for n, t in enumerate(params))
        self.name = name
        self.constants: list[str] = []
        self.entry = [f"define {result} @{name}({arguments}) {{", "entry:"]
        self.code: list[str] = []
        self.count = 0
        self.is_open = True

    def fresh(self, hint: str) -> str:
        """A name for a label or a value that nothing else in the function has."""
        self.count += 1
        return f"{hint}.{self.count}"

    def emit(self, instruction: str) -> None:
        if not self.is_open:
            self.start(self.fresh("unreachable"))
        self.code.append(f"  {instruction}")

    def value(self, instruction: str) -> str:
        """Emits an instruction that has a result, and gives the result's name."""
        name = f"%{self.fresh('t')}"
        self.emit(f"{name} = {instruction}")
        return name

    def slot(self, hint: str, t: str) -> str:
        """Room for a variable. It is made once, on entry, so a loop does not grow the stack."""
        name = f"%{self.fresh(hint)}"
        self.entry.append(f"  {name} = alloca {t}")
        return name

    def string(self, data: list[int]) -> str:
        """An `i8*` that points to these bytes and a zero."""
        name, t = f"@{self.name}.{self.fresh('string')}", f"[{len(data) + 1} x i8]"
        text = "".join(f"\\{byte:02X}" for byte in [*data, 0])
        self.constants.append(f'{name} = private global {t} c"{text}"')
        return self.value(f"bitcast {t}* {name} to i8*")

    def terminate(self, instruction: str) -> None:
        """Ends the block with a `br` or a `ret`, unless a `ret` has already ended it."""
        if self.is_open:
            self.emit(instruction)
        self.is_open = False

    def start(self, label: str) -> None:
        """Starts a block. If the last one is still open, it falls through to this."""
        self.terminate(f"br label %{label}")
        self.code.append(f"{label}:")
        self.is_open = True

    def finish(self) -> None:
        # An open block here follows an `if` of which both blocks return.
        self.terminate("unreachable")
        print("\n".join([*self.constants, *self.entry, *self.code, "}", ""]))

"""A Keiko module, printed as it is made."""


class Listing:
    def __init__(self) -> None:
        self.labels = 0
        self.globals: dict[str, int] = {}
        print("MODULE Main 0 0\nIMPORT Lib 0\nENDHDR")

    def emit(self, *words: object) -> None:
        """Adds a line, as in `emit("CONST", 3)`."""
        print(*words)

    def label(self) -> str:
        """A label that has not been used before."""
        self.labels += 1
        return f"L{self.labels}"

    def variable(self, name: str, size: int = 4) -> str:
        """The symbol of a global variable. Its first mention reserves `size` bytes for it."""
        self.globals.setdefault(name, size)
        return f"_{name}"

    def call_library(self, routine: str, arguments: int, call: str = "PCALL") -> None:
        """Calls a routine whose arguments are on the stack. The 0 is its static link."""
        self.emit("CONST", 0)
        self.emit("GLOBAL", f"lib.{routine}")
        self.emit(call, arguments)

    def begin_procedure(self, symbol: str, frame_size: int = 0) -> None:
        self.emit("PROC", symbol, frame_size, 0, 0)

    def end_procedure(self) -> None:
        self.emit("RETURN")
        self.emit("END")

    def finish(self) -> None:
        for name, size in self.globals.items():
            self.emit("GLOVAR", f"_{name}", size)

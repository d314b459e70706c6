"""The package's exceptions."""


class InputError(ValueError):
    """An expression cannot be read, or has no meaning. `line` and `column` count from 1, where there is a place."""

    __module__ = "integrule"

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class RuleError(ValueError):
    """Rule files cannot be loaded. The message gives each fault with its place."""

    __module__ = "integrule"

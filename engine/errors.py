class InputError(ValueError):
    """Input that cannot be ranked. `field` is the path to the value at fault."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(f"{field}: {reason}" if field else reason)
        self.field = field
        self.reason = reason


class NotApplicableError(Exception):
    """A method cannot rank this project. The message says why."""

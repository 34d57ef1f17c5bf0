"""Refusals that are about the state of a project. Bad input is `engine.InputError`."""


class ConflictError(Exception):
    """The request is fine, but not now. The message says what to do."""

    def __init__(self, message: str, code: str = "conflict") -> None:
        super().__init__(message)
        self.code = code


class UnconfirmedError(ConflictError):
    """The change would drop or reinterpret something, so the person has to confirm it."""

    def __init__(self, affected: list[str]) -> None:
        super().__init__(" ".join(affected), "needs-confirmation")
        self.affected = affected


def require_confirmation(affected: list[str], confirmed: bool) -> None:
    if affected and not confirmed:
        raise UnconfirmedError(affected)


class TooOftenError(Exception):
    """The request would be fine a minute later."""

"""The API's errors as exceptions, and its notices as warnings."""

from __future__ import annotations

import inspect
import warnings
from typing import Iterable, NamedTuple


class VolgraphError(Exception):
    """`code` is the kind of failure and `reason` its exact cause, as docs/codes.md lists them."""

    code = "INTERNAL"

    def __init__(self, message: str, reason: str = "INTERNAL") -> None:
        super().__init__(message, reason)
        self.message = message
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.message} [{self.reason}]"


class BadInput(VolgraphError, ValueError):
    code = "BAD_INPUT"


class NotFound(VolgraphError, LookupError):
    code = "NOT_FOUND"


class Unauthenticated(VolgraphError):
    code = "UNAUTHENTICATED"


class Forbidden(VolgraphError):
    code = "FORBIDDEN"


class LimitExceeded(VolgraphError):
    code = "LIMIT_EXCEEDED"


class Unavailable(VolgraphError):
    code = "UNAVAILABLE"


def error_of(message: str, code: str | None, reason: str | None) -> VolgraphError:
    kinds = (BadInput, NotFound, Unauthenticated, Forbidden, LimitExceeded, Unavailable)
    kind: type[VolgraphError] = next((each for each in kinds if each.code == code), VolgraphError)
    return kind(message, reason or "API_ERROR")


class Notice(NamedTuple):
    """A reason to take a result with care."""

    code: str
    message: str


class VolgraphWarning(UserWarning):
    """A notice. Its text starts with its code, so that a filter of warnings can pick it out."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def warn(notices: Iterable[Notice]) -> None:
    """Each warning points at the caller's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("volgraph", "functools", "contextlib"):
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(VolgraphWarning(*notice), stacklevel=level)

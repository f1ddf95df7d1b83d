"""Python's values and names as the API writes them, and back."""

from __future__ import annotations

import datetime
import math
import re
from typing import Any, Dict, Mapping

import numpy as np
import pandas as pd

from .errors import BadInput

Json = Dict[str, Any]

# The settings whose text is not the name of a choice.
_FREE_TEXTS = ("checkpoint", "weights", "other_markets", "otherMarkets")


def camel(name: str) -> str:
    return re.sub(r"_([a-z0-9])", lambda match: match[1].upper(), name)


def snake(name: str) -> str:
    return re.sub(r"[A-Z]", lambda match: f"_{match[0].lower()}", name)


def as_labelled(message: str) -> str:
    """With each symbol of unnamed data cut back to its label."""
    return re.sub(r"~[0-9a-f]{12}", "", message)


def choice(name: str | None) -> str | None:
    """An enum's value from any letter case: "skew-t" is SKEW_T."""
    return name and re.sub(r"[- ]", "_", name).upper()


def settings(value: Any, name: str = "") -> Any:
    """A model's or a method's settings, whose names may be in snake case and whose choices in any letter case."""
    if isinstance(value, Mapping):
        return {camel(key): settings(each, key) for key, each in value.items()}
    if isinstance(value, (list, tuple)):
        return [settings(each, name) for each in value]
    is_choice = isinstance(value, str) and name not in _FREE_TEXTS and value[:1].isalpha()
    return choice(value) if is_choice else value


def given(**values: Any) -> Json:
    """Without what is None, so that the API's defaults apply."""
    return {name: value for name, value in values.items() if value is not None}


def plain(value: Any) -> Any:
    """As JSON can carry it. A missing value is None, and a midnight without a time zone is a date."""
    if isinstance(value, (np.ndarray, pd.Series, pd.Index)):
        return [plain(each) for each in value]
    if isinstance(value, np.datetime64):
        return plain(pd.Timestamp(value))
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(each) for each in value]
    if value is pd.NaT or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return None
    if isinstance(value, float) and math.isinf(value):
        raise BadInput("A value is infinite. Replace it with NaN to have it count as missing.", "BAD_NUMBER")
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    return value


def table(rows: list[Json], index: str | list[str] | None = None) -> pd.DataFrame:
    """Objects of a reply as rows, with the columns in snake case."""
    if not rows:
        return pd.DataFrame()
    frame = pd.DataFrame([{snake(name): value for name, value in row.items()} for row in rows])
    return frame if index is None else frame.set_index(index)

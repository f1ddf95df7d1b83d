"""Value at risk and expected shortfall of one series."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, Iterable

import pandas as pd

from ._data import Naming
from ._values import Json, snake
from .errors import Notice


@dataclass(frozen=True)
class Risk:
    """Of the log return summed over the horizon. A loss is positive: 0.02 is about 2%.

    For a level, such as a yield, `unit` is "LEVEL", and the figures are of a fall in its own units.
    """

    value_at_risk: float
    expected_shortfall: float
    #: The same losses as shares of a long position's value. None for a level.
    value_at_risk_share: float | None
    expected_shortfall_share: float | None
    #: Not annualised.
    volatility: float
    confidence: float
    horizon: int
    #: What the horizon counts, such as "DAILY" or "WEEKLY".
    frequency: str
    #: The date of the last close that it knows; for data without dates, the label of that row.
    origin: Any
    model: str
    tail: str
    unit: str
    notices: list[Notice] = field(repr=False)
    #: For a level alone: the same of a rise, which is what hurts a bond.
    rise_value_at_risk: float | None = None
    rise_expected_shortfall: float | None = None

    def to_frame(self) -> pd.DataFrame:
        """One row, so that several can be joined with `pd.concat`."""
        return pd.DataFrame([{each.name: getattr(self, each.name) for each in fields(self) if each.repr}])


def risk_of(found: Json, naming: Naming, more_notices: Iterable[Json] = ()) -> Risk:
    figures = {snake(name): value for name, value in found.items() if name not in ("originDate", "notices", "rise")}
    figures.update({f"rise_{snake(name)}": value for name, value in (found["rise"] or {}).items()})
    notices = naming.notices(more_notices, found["notices"])
    return Risk(**figures, origin=naming.when(found["originDate"]), notices=notices)

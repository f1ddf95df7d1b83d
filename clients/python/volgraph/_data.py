"""The caller's data as the API takes them, and the API's symbols and dates as the caller knows them."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass, field
from typing import Any, Hashable, Iterable, Sequence, Union

import numpy as np
import pandas as pd

from ._values import Json, as_labelled, choice, given, plain, snake
from .errors import BadInput, Notice, warn

#: A stored symbol; or closes or returns, with or without dates; or a frame with a close, and perhaps its range.
Data = Union[str, pd.Series, pd.DataFrame, Sequence[float], "np.ndarray[Any, Any]"]
#: A date. For data without dates, a label of their index.
When = Union[str, datetime.date, np.datetime64, int]

# Rows without dates stand for the weekdays from this one on.
_FIRST_UNDATED = np.datetime64("1800-01-01")
_OTHER_COLUMNS = {"open": "open", "high": "high", "low": "low", "realizedvariance": "realizedVariance"}


def dated(frame: pd.DataFrame) -> pd.DataFrame:
    """With its column of dates, if it has one, as its index."""
    titles = [title for title in frame.columns if str(title).lower() == "date"]
    return frame.set_index(titles[0]) if titles else frame


def _dates_of(index: pd.Index) -> list[str] | None:
    """Each row's date as it is written, whatever its time and zone. None for an index that only counts."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end")
    if pd.api.types.is_numeric_dtype(index.dtype):
        if not (index.is_monotonic_increasing and index.is_unique):
            raise BadInput("Rows without dates must be oldest first, but the index does not rise.", "BAD_DATE")
        return None
    texts = [str(label) for label in index]
    for text in texts:
        if not re.match(r"\d{4}-\d\d-\d\d", text):
            raise BadInput(f"The index holds {text!r}, which is no date. Convert it with pd.to_datetime.", "BAD_DATE")
    return [text[:10] for text in texts]


def _numbers(column: pd.Series) -> pd.Series:
    if pd.api.types.is_datetime64_any_dtype(column.dtype) or pd.api.types.is_bool_dtype(column.dtype):
        raise BadInput(f"The values are of the type {column.dtype}, and not numbers.", "BAD_NUMBER")
    try:
        return pd.Series(pd.to_numeric(column).to_numpy(dtype=float, na_value=np.nan), index=column.index)
    except (TypeError, ValueError) as error:
        raise BadInput(f"The values are not all numbers: {error}", "BAD_NUMBER") from error


def _columns_of(frame: pd.DataFrame) -> dict[str, pd.Series]:
    """One series' columns, under their names in a `DataInput`."""
    if frame.shape[1] == 1:
        return {"values": _numbers(frame.iloc[:, 0])}
    # A download of one ticker has that ticker as a second level.
    titles = [re.sub(r"[^a-z]", "", str(title).lower()) for title in frame.columns.get_level_values(0)]
    found = {title: frame.iloc[:, place] for place, title in enumerate(titles)}
    closes = [_numbers(found[title]) for title in ("adjclose", "adjustedclose", "close") if title in found]
    if not closes or len(found) < len(titles):
        message = f"The frame is not one series with a close: it has {list(frame.columns)[:10]}. Pick a column."
        raise BadInput(message, "NO_SUCH_COLUMN")
    others = {name: _numbers(found[title]) for title, name in _OTHER_COLUMNS.items() if title in found}
    if len(closes) > 1:
        for name in {"open", "high", "low"} & set(others):
            others[name] = others[name] * (closes[0] / closes[-1])
    return {"values": closes[0], **others}


def data_input(data: Data, kind: str | None, label: Hashable = None) -> tuple[Json, pd.Index | None]:
    """A `DataInput`, and the index of data that have no dates."""
    if isinstance(data, pd.DataFrame):
        columns = _columns_of(dated(data))
    elif isinstance(data, pd.Series):
        columns, label = {"values": _numbers(data)}, data.name if label is None else label
    elif np.ndim(data) == 1:
        columns = {"values": _numbers(pd.Series(data, dtype=object))}
    else:
        raise BadInput("Give a symbol, a Series, a DataFrame, or one list of numbers.", "NO_DATA")
    index = columns["values"].index
    dates = _dates_of(index)
    name = "" if label is None else "".join(filter(str.isprintable, str(label)))[:24].strip()
    return given(**plain(columns), dates=dates, kind=choice(kind), label=name or None), None if dates else index


@dataclass(frozen=True)
class Naming:
    """Translates between the API's symbols and dates, and the caller's."""

    #: The caller's name for each symbol of unnamed data.
    labels: dict[str, Hashable] = field(default_factory=dict)
    #: The index of data without dates.
    rows: pd.Index | None = None
    #: How the data were read. These have been raised already, and belong to every result of the data.
    reading: Sequence[Notice] = ()

    def label(self, symbol: str) -> Hashable:
        return self.labels.get(symbol, self.text(symbol))

    def symbol(self, label: Hashable) -> str:
        return next((symbol for symbol, each in self.labels.items() if each == label), str(label))

    def date(self, when: When | None) -> str | None:
        if when is None:
            return None
        if self.rows is None:
            return when if isinstance(when, str) else str(plain(when))[:10]
        if when not in self.rows:
            message = f"The data have no dates, and no row {when!r}. Give one from {self.rows[0]} to {self.rows[-1]}."
            raise BadInput(message, "BAD_DATE")
        return str(np.busday_offset(_FIRST_UNDATED, list(self.rows).index(when)))

    def index(self, dates: Sequence[str]) -> pd.Index:
        """Rows beyond the end of data without dates count on from their last."""
        if self.rows is None:
            return pd.DatetimeIndex(list(dates), name="date")
        rows, last = list(self.rows), len(self.rows) - 1
        places = np.busday_count(_FIRST_UNDATED, np.array(dates, dtype="datetime64[D]"))
        labels = [rows[min(place, last)] + max(place - last, 0) for place in places]
        index: pd.Index = pd.Index(labels, name=self.rows.name)
        return index

    def when(self, date: str) -> Any:
        label = self.index([date])[0]
        return label if self.rows is None else plain(label)

    def frame(self, columns: Json) -> pd.DataFrame:
        """Parallel columns, indexed by their `dates`. A column that is null is left out."""
        kept = {snake(name): values for name, values in columns.items() if name != "dates" and values is not None}
        return pd.DataFrame(kept, index=self.index(columns["dates"]), dtype=float)

    def text(self, message: str) -> str:
        message = as_labelled(message)
        if self.rows is None:
            return message
        return re.sub(r"\b\d{4}-\d\d-\d\d\b", lambda match: f"row {self.when(match[0])}", message)

    def notices(self, *lists: Iterable[Json]) -> list[Notice]:
        """Raises each as a warning, once. Those about made-up dates are dropped, since rows take their place."""
        found = [
            Notice(each["code"], self.text(": ".join(filter(None, [each.get("label"), each["message"]]))))
            for notices in lists
            for each in notices
            if self.rows is None or each["code"] not in ("UNDATED_DATA", "BEFORE_TRAINING_CUT_OFF")
        ]
        distinct = list(dict.fromkeys([*self.reading, *found]))
        warn(distinct[len(self.reading):])
        return distinct

"""Sends unnamed data for jobs to work on."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Hashable, Iterator, Mapping, Sequence, Union

import pandas as pd

from ._api import Api
from ._data import Data, Naming, data_input, dated
from ._values import Json, given
from .errors import BadInput

#: Stored symbols; or a frame with a column for each market; or data by name.
Markets = Union[Sequence[str], pd.DataFrame, Mapping[Any, Data]]

# Well within what one request may hold.
_VALUES_AT_ONCE = 100_000
_SERIES_AT_ONCE = 20


def _batches(inputs: list[Json]) -> Iterator[list[Json]]:
    longest = max((sum(len(each) for each in input.values() if isinstance(each, list)) for input in inputs), default=1)
    size = min(max(_VALUES_AT_ONCE // max(longest, 1), 1), _SERIES_AT_ONCE)
    return (inputs[start:start + size] for start in range(0, len(inputs), size))


def stored_symbol(symbol: str, kind: str | None) -> str:
    if kind is not None:
        raise BadInput(f"{symbol} is stored, and has its kind already. Leave out `kind`.", "CONFLICTING_OPTIONS")
    return symbol


class Held:
    """Each call gives a symbol for each series, after sending those that are data and not symbols already."""

    def __init__(self, api: Api) -> None:
        self._api = api
        self._symbols: set[str] = set()

    def one(self, data: Data, kind: str | None) -> tuple[str, Naming]:
        (symbol,), naming = self._hold({None: data}, kind, {}, None)
        return symbol, naming

    def many(
        self,
        markets: Markets,
        kind: str | None,
        exchanges: Mapping[Any, str] | None = None,
        currency: str | None = None,
    ) -> tuple[list[str], Naming]:
        if isinstance(markets, pd.DataFrame):
            if not markets.columns.is_unique:
                raise BadInput("Two columns have the same name. Rename one.", "REPEATED_SYMBOL")
            markets = dict(dated(markets).items())
        if isinstance(markets, Mapping):
            return self._hold(markets, kind, exchanges or {}, currency)
        if isinstance(markets, str) or not all(isinstance(each, str) for each in markets):
            raise BadInput("Give a list of stored symbols, a DataFrame, or a dict of data by name.", "TOO_FEW_SYMBOLS")
        if exchanges:
            raise BadInput("Stored series have their exchanges already. Leave out `exchanges`.", "CONFLICTING_OPTIONS")
        return [stored_symbol(symbol, kind) for symbol in markets], Naming()

    def discard(self) -> None:
        self._api.ask("DiscardData", symbols=sorted(self._symbols))
        self._symbols.clear()

    def _hold(
        self, named: Mapping[Hashable, Data], kind: str | None, exchanges: Mapping[Any, str], currency: str | None
    ) -> tuple[list[str], Naming]:
        sent = {label: data_input(data, kind, label) for label, data in named.items() if not isinstance(data, str)}
        indexes: list[pd.Index] = [rows for _, rows in sent.values() if rows is not None]
        if any(not index.equals(indexes[0]) for index in indexes):
            raise BadInput("Data without dates are matched by row, and so must have the same index.", "UNDATED_MIX")
        inputs = [given(**sent[label][0], exchange=exchanges.get(label), currency=currency) for label in sent]
        held = [index for batch in _batches(inputs) for index in self._api.ask("HoldData", data=batch)]
        own = dict(zip(sent, (index["symbol"] for index in held)))
        self._symbols.update(own.values())
        symbols = [
            stored_symbol(data, None if sent else kind) if isinstance(data, str) else own[label]
            for label, data in named.items()
        ]
        labels = {symbol: label for symbol, label in zip(symbols, named) if label is not None}
        naming = Naming(labels, indexes[0] if indexes else None)
        return symbols, replace(naming, reading=naming.notices(*(index["notices"] for index in held)))

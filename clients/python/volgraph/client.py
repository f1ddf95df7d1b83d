"""The connection, and the calls that start from it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Iterator, Mapping

import pandas as pd

from ._api import Api
from ._data import Data, Naming, When, data_input, dated
from ._held import Held, Markets, stored_symbol
from ._models import Catalog, Model, Models
from ._progress import Progress
from ._result import Result
from ._values import Json, camel, choice, given, settings, table
from .backtest import Backtest, PortfolioBacktest
from .errors import BadInput, NotFound, Unavailable
from .fit import Fit, Simulation
from .network import Network, RollingNetwork
from .panel import Checkpoint
from .portfolio import Portfolio, Positions, source_of
from .risk import Risk, risk_of

_RESULT_TYPES: dict[str, type[Result]] = {
    "FittedModel": Fit,
    "Backtest": Backtest,
    "Network": Network,
    "RollingNetwork": RollingNetwork,
    "Simulation": Simulation,
    "PortfolioBacktest": PortfolioBacktest,
    "PanelCheckpoint": Checkpoint,
}


def connect(
    url: str | None = None, key: str | None = None, *, progress: Progress = None, timeout: float | None = None
) -> Client:
    """A client of the server at `url`.

    `url` and `key` are read from VOLGRAPH_API and VOLGRAPH_KEY if left out. `progress` shows or hides the bar, or
    is a function that is given a job's share of work done, and what it waits for. `timeout` is how many seconds the
    server may stay silent.
    """
    address = url or os.environ.get("VOLGRAPH_API") or "http://127.0.0.1:4000"
    return Client(Api(address, key or os.environ.get("VOLGRAPH_KEY"), progress, timeout))


class Client:
    """Made by `connect`. Wherever data are taken, `kind` says what they are if that cannot be told: "price",
    "return", "percent_return", "simple_return", "percent_simple_return" or "level".
    """

    def __init__(self, api: Api) -> None:
        self._api = api
        self._catalog = Catalog(api)
        self._held = Held(api)

    def query(self, text: str, variables: Mapping[str, Any] | None = None, /, **more: Any) -> Json:
        """Any query or mutation. Variables may hold dates and NumPy's and pandas' values; a `Path` is uploaded."""
        return self._api.query(text, {**(variables or {}), **more})

    def subscribe(self, text: str, variables: Mapping[str, Any] | None = None, /, **more: Any) -> Iterator[Json]:
        """The events of any subscription."""
        return self._api.subscribe(text, {**(variables or {}), **more})

    def risk(
        self,
        data: Data,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        model: Model = None,
        tail: str | None = None,
        start: When | None = None,
        as_of: When | None = None,
        kind: str | None = None,
    ) -> Risk:
        """VaR and ES after the last close, or that of `as_of`. Nothing is stored."""
        input, rows = (None, None) if isinstance(data, str) else data_input(data, kind)
        naming = Naming(rows=rows)
        asked = given(confidence=confidence, horizon=horizon, model=self._catalog.spec(model), tail=choice(tail))
        asked.update(given(start=naming.date(start), asOf=naming.date(as_of)))
        if isinstance(data, str):
            return risk_of(self._of_symbol("SeriesRisk", stored_symbol(data, kind), **asked)["risk"], naming)
        found = self._api.ask("DataRisk", data=input, **asked)
        return risk_of(found["risk"], naming, found["notices"])

    def fit(
        self,
        data: Data,
        model: Model = None,
        *,
        start: When | None = None,
        end: When | None = None,
        target: str | None = None,
        horizon: int | None = None,
        seed: int | None = None,
        kind: str | None = None,
        **model_settings: Any,
    ) -> Fit:
        """Fits a model, as in `fit(closes, "gjr", distribution="skew_t")`."""
        spec = self._catalog.spec(model, model_settings)
        symbol, naming = self._held.one(data, kind)
        input = given(symbol=symbol, model=spec, target=choice(target), horizon=horizon, seed=seed)
        return Fit(self._api, self._api.run("FitModel", {**input, **self._range(naming, start, end)}), naming)

    def train_panel(
        self,
        markets: Markets,
        model: Model = "recurrent",
        *,
        start: When | None = None,
        end: When | None = None,
        horizon: int | None = None,
        seed: int | None = None,
        kind: str | None = None,
        exchanges: Mapping[Any, str] | None = None,
        **model_settings: Any,
    ) -> Checkpoint:
        """Trains one network on many series up to `end`, as in `train_panel(closes, "informer", hidden_size=16)`."""
        spec = self._catalog.spec(model, model_settings)
        symbols, naming = self._held.many(markets, kind, exchanges)
        input = given(symbols=symbols, model=spec, horizon=horizon, seed=seed)
        return Checkpoint(self._api, self._api.run("TrainPanel", {**input, **self._range(naming, start, end)}), naming)

    def backtest(
        self,
        data: Data,
        models: Models = None,
        *,
        test_from: When | None = None,
        test_days: int = 250,
        start: When | None = None,
        end: When | None = None,
        kind: str | None = None,
        **options: Any,
    ) -> Backtest:
        """Walks models through the last `test_days`, or the days from `test_from` on.

        `models` is one name, a list of models, or models by label. `options` are further fields of a
        `RunBacktestInput`, such as `horizons`, `confidences` or `refit_every`.
        """
        labelled = self._catalog.labelled(models)
        entries = [given(label=label, model=self._catalog.spec(model)) for label, model in labelled]
        symbol, naming = self._held.one(data, kind)
        span = self._range(naming, start, end)
        first = naming.date(test_from)
        if first is None:
            dates = self._of_symbol("Dates", symbol, end=span.get("to"))["history"]["dates"]
            if not 0 < test_days < len(dates):
                raise BadInput(f"test_days must be from 1 to {len(dates) - 1}; got {test_days}.", "OUT_OF_RANGE")
            first = dates[-test_days]
        input = {**settings(options), **span, "symbol": symbol, "testFrom": first, "models": entries}
        return Backtest(self._api, self._api.run("RunBacktest", input), naming)

    def network(
        self,
        markets: Markets,
        method: str = "diebold_yilmaz",
        *,
        start: When | None = None,
        end: When | None = None,
        window: int | None = None,
        bootstrap: Mapping[str, Any] | None = None,
        kind: str | None = None,
        exchanges: Mapping[Any, str] | None = None,
        **method_settings: Any,
    ) -> Network:
        """Which markets move which, as in `network(closes, of="returns", lags=2)`.

        "nar_garch" needs each market's hours: `exchanges` gives a code such as "XNYS" for each column.
        """
        symbols, naming = self._held.many(markets, kind, exchanges)
        input = given(symbols=symbols, method=settings({method: method_settings}), window=window, bootstrap=bootstrap)
        return Network(self._api, self._api.run("BuildNetwork", {**input, **self._range(naming, start, end)}), naming)

    def rolling_network(
        self,
        markets: Markets,
        method: str = "diebold_yilmaz",
        *,
        window: int | None = None,
        step: int | None = None,
        start: When | None = None,
        end: When | None = None,
        kind: str | None = None,
        exchanges: Mapping[Any, str] | None = None,
        **method_settings: Any,
    ) -> RollingNetwork:
        """`network` over a moving window, or by the method "time_varying"."""
        symbols, naming = self._held.many(markets, kind, exchanges)
        input = given(symbols=symbols, method=settings({method: method_settings}), window=window, step=step)
        id = self._api.run("BuildRollingNetwork", {**input, **self._range(naming, start, end)})
        return RollingNetwork(self._api, id, naming)

    def portfolio(
        self,
        positions: str | Positions,
        prices: pd.DataFrame | Mapping[Any, Data] | None = None,
        *,
        currency: str = "USD",
        kind: str | None = None,
        **options: Any,
    ) -> Portfolio:
        """A stored portfolio by its name, or positions that are not to be kept.

        `prices` has a column for each symbol that is not stored; they are taken to be in `currency`. `options` are
        further fields of a `SavePortfolioInput`, such as `calendar`.
        """
        if isinstance(positions, str):
            if prices is not None or options:
                raise BadInput("A stored portfolio has its own prices and settings.", "CONFLICTING_OPTIONS")
            return Portfolio(self._api, Naming(), positions)
        naming = Naming()
        if prices is not None:
            if isinstance(positions, Path):
                raise BadInput("A file's symbols must be stored. Read it with pandas to give `prices`.", "NOT_A_FILE")
            _, naming = self._held.many(prices, kind, currency=currency)
        unsaved = {**self._options(options), "currency": currency, **source_of(positions, naming)}
        return Portfolio(self._api, naming, None, unsaved)

    def save_portfolio(self, name: str, positions: Positions, currency: str = "USD", **options: Any) -> Portfolio:
        """Stores a portfolio of stored series, or its next revision."""
        input = {**self._options(options), "name": name, "currency": currency, **source_of(positions, Naming())}
        Naming().notices(self._api.ask("SavePortfolio", input=input)["notices"])
        return Portfolio(self._api, Naming(), name)

    def import_series(
        self, data: Path | Data, symbol: str | None = None, *, kind: str | None = None, **options: Any
    ) -> pd.DataFrame:
        """Stores a file, or pandas data with dates, and tells what changed. `options` are of `ImportSeriesInput`."""
        if isinstance(data, (str, Path)):
            source: Json = {"file": Path(data)}
        elif isinstance(data, (pd.Series, pd.DataFrame)):
            if isinstance(data, pd.Series):
                symbol = symbol or (None if data.name is None else str(data.name))
                data = data.to_frame("return" if "return" in (kind or "").lower() else "close")
            if pd.api.types.is_numeric_dtype(dated(data).index.dtype):
                raise BadInput("A stored series needs dates, as its index or in a column `date`.", "BAD_DATE")
            source = {"csv": dated(data).to_csv(index_label="date"), "decimalMark": "POINT"}
        else:
            raise BadInput("A stored series needs dates. Give a Series, a DataFrame or a file.", "BAD_DATE")
        input = {**source, **self._options(options), **given(symbol=symbol, kind=choice(kind))}
        report = self._api.ask("ImportSeries", input=input)
        Naming().notices(report["notices"])
        return table(report["changes"], "symbol")

    def history(self, symbol: str, start: When | None = None, end: When | None = None) -> pd.DataFrame:
        """A stored series, with the columns that it has."""
        naming = Naming()
        found = self._of_symbol("History", symbol, start=naming.date(start), end=naming.date(end))
        return naming.frame(found["history"])

    def series(
        self,
        order_by: str = "symbol",
        *,
        direction: str | None = None,
        search: str | None = None,
        simulated: bool | None = None,
        ends_before: When | None = None,
    ) -> pd.DataFrame:
        """The stored series. In the order of "risk" or "risk_change" it also has those figures."""
        order = choice(order_by)
        asked = given(direction=choice(direction), search=search, simulated=simulated, endsBefore=ends_before)
        rows: list[Json] = []
        for page in self._api.pages("Series", orderBy=order, withRisk=order in ("RISK", "RISK_CHANGE"), **asked):
            if page["pendingRisks"]:
                raise Unavailable(f"{page['pendingRisks']} series are still being measured. Ask again.", "API_ERROR")
            for node in page["nodes"]:
                dates = {name: pd.Timestamp(node[name]) for name in ("firstDate", "lastDate")}
                risk = node.pop("latestRisk", None) or {}
                rows.append({**node, **dates, **risk})
        return table(rows, "symbol")

    def results(self, search: str | None = None, symbol: str | None = None) -> pd.DataFrame:
        """The stored results, newest first. `search` is part of a title."""
        pages = self._api.pages("Results", search=search, symbol=symbol)
        nodes = [node for page in pages for node in page["nodes"]]
        return table([{**node, "createdAt": pd.Timestamp(node["createdAt"])} for node in nodes], "id")

    def result(self, id: str) -> Result:
        """A stored fit, backtest, network, simulation or checkpoint."""
        name = self._api.ask_by_id("TypeOf", id)["type"]
        if name not in _RESULT_TYPES:
            raise BadInput(f"That is a {name}. Read it with `query`.", "UNKNOWN_CHOICE")
        return _RESULT_TYPES[name](self._api, id, Naming())

    def discard(self) -> None:
        """Has the server drop the unnamed data that this client sent, with their untitled results, before their day."""
        self._held.discard()

    def close(self) -> None:
        self._api.session.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"volgraph.connect({self._api.url!r})"

    @staticmethod
    def _options(options: Mapping[str, Any]) -> Json:
        """Fields of an input that has free text, and so has only the names of its choices put in capitals."""
        choices = ("kind", "direction", "date_order", "decimal_mark", "bar_stamp", "range_estimator")
        return {camel(name): choice(value) if name in choices else value for name, value in options.items()}

    @staticmethod
    def _range(naming: Naming, start: When | None, end: When | None) -> Json:
        return given(**{"from": naming.date(start), "to": naming.date(end)})

    def _of_symbol(self, operation: str, symbol: str, **variables: Any) -> Json:
        found: Json | None = self._api.ask(operation, symbol=symbol, **variables)
        if found is None:
            # A lookup gives null. A filter refuses, and names the symbols that are most alike.
            self._api.ask("Results", symbol=symbol)
            raise NotFound(f"There is no series {symbol!r}.", "UNKNOWN_SYMBOL")
        return found

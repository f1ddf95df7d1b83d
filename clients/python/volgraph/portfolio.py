"""A book of positions, and its risk. Figures are money in its currency."""

from __future__ import annotations

import uuid
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Hashable, Iterator, Mapping, Sequence, Union

import pandas as pd

from ._api import Api
from ._data import Naming, When
from ._models import Catalog, Model
from ._result import axes_or_new, draw_bars, finish
from ._values import Json, choice, given, plain, settings, table
from .backtest import PortfolioBacktest
from .errors import BadInput, NotFound, VolgraphError
from .stress import Stress, StressTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: Market values by symbol; or a frame with a row for each position; or the path of a broker's file.
Positions = Union[Mapping[Any, float], pd.Series, pd.DataFrame, Path]

_FIELDS = ("symbol", "value", "quantity", "dv01", "multiplier", "currency")
_MOST_BARS = 20


def positions_input(positions: Positions, naming: Naming) -> list[Json]:
    """In a frame, every column that is not a field of a `PositionInput` is a tag."""
    if isinstance(positions, (str, Path)):
        raise BadInput("Trades are a mapping or a frame, and not a file.", "NOT_A_FILE")
    if not isinstance(positions, pd.DataFrame):
        values = list(positions.items())
        positions = pd.DataFrame({"symbol": pd.Series([name for name, _ in values], dtype=object)})
        positions["value"] = [value for _, value in values]
    frame = positions.rename(columns=lambda title: str(title).lower() if str(title).lower() in _FIELDS else title)
    if "symbol" not in frame:
        frame = frame.assign(symbol=frame.index)
    inputs = []
    for row in frame.to_dict("records"):
        cells = {str(title): cell for title, cell in row.items() if plain(cell) is not None}
        position = {name: cells.pop(name) for name in _FIELDS if name in cells}
        if "symbol" in position:
            position["symbol"] = naming.symbol(position["symbol"])
        inputs.append({**position, "tags": [{"key": key, "value": str(value)} for key, value in cells.items()]})
    return inputs


def source_of(positions: Positions, naming: Naming) -> Json:
    """The fields of a `SavePortfolioInput` that give the positions."""
    if isinstance(positions, (str, Path)):
        return {"file": Path(positions)}
    return {"positions": positions_input(positions, naming)}


def _rows(found: list[Json], naming: Naming) -> pd.DataFrame:
    """With a column for each tag, unless that would take the place of a figure."""
    rows: list[Json] = [{**row, "symbol": row["symbol"] and naming.label(row["symbol"])} for row in found]
    tags = pd.DataFrame([{tag["key"]: tag["value"] for tag in row.pop("tags")} for row in rows])
    frame = table(rows).join(tags, rsuffix="_tag")
    return frame.set_index("symbol") if rows else frame


class PortfolioRisk:
    """A loss is positive. The holdings' contributions sum to the portfolio's figures."""

    def __init__(self, found: Json, naming: Naming) -> None:
        self.value_at_risk: float = found["valueAtRisk"]
        self.expected_shortfall: float = found["expectedShortfall"]
        self.volatility: float = found["volatility"]
        self.value: float = found["value"]
        self.currency: str = found["currency"]
        self.confidence: float = found["confidence"]
        self.horizon: int = found["horizon"]
        self.method: str = found["method"]
        self.origin = naming.when(found["originDate"])
        self.holdings = _rows(found["holdings"], naming)
        self.notices = naming.notices(found["notices"])

    def by(self, tag: Hashable) -> pd.DataFrame:
        """The values and contributions, summed for each value of a tag or for each "symbol"."""
        summed = [title for title in self.holdings.columns if title == "value" or title.endswith("_contribution")]
        frame = self.holdings.reset_index()
        tags = [str(title) for title in frame.columns if not pd.api.types.is_numeric_dtype(frame[title])]
        if tag not in tags and tag != "symbol":
            raise BadInput(f"No position has the tag {tag!r}. Choose from: {', '.join(tags)}.", "BAD_GROUPS")
        groups: pd.DataFrame = frame.groupby(str(tag), dropna=False, sort=False)[summed].sum()
        return groups.sort_values("value_at_risk_contribution", ascending=False)

    def plot(self, by: Hashable = "symbol", ax: Axes | None = None) -> Axes:
        """The largest contributions to the VaR."""
        parts = self.by(by)["value_at_risk_contribution"]
        shown = parts[parts.abs().rank(ascending=False, method="first") <= _MOST_BARS]
        axes = axes_or_new(ax, 1.5 + 0.3 * len(shown))
        draw_bars(axes, shown.index, shown, are_losses=True)
        return finish(axes, self._heading(), xlabel=f"Contribution to the VaR, {self.currency}")

    def _heading(self) -> str:
        return (
            f"{100 * self.confidence:g}% {self.horizon}-day VaR {self.value_at_risk:,.2f} {self.currency}, "
            f"ES {self.expected_shortfall:,.2f}"
        )

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.by('symbol').head(10).to_string()}"


class Portfolio:
    """A stored portfolio, or positions that are stored only for the length of each call."""

    def __init__(self, api: Api, naming: Naming, name: str | None, unsaved: Json | None = None) -> None:
        self._api = api
        self._naming = naming
        self._unsaved = unsaved
        self.name = name

    @contextmanager
    def _stored(self) -> Iterator[str]:
        if self.name is not None:
            yield self.name
            return
        name = f"unsaved-{uuid.uuid4()}"
        saved = self._api.ask("SavePortfolio", input={**(self._unsaved or {}), "name": name})
        try:
            # Each result repeats the others, but not how a file was read.
            if "file" in (self._unsaved or {}):
                self._naming.notices(saved["notices"])
            yield name
        finally:
            self._api.ask("DeletePortfolio", name=name)

    def _read(self, name: str, operation: str, **variables: Any) -> Json:
        found: Json | None = self._api.ask(operation, name=name, **variables)
        if found is None:
            names = [each["name"] for each in next(self._api.pages("Portfolios"))["nodes"]]
            others = f"Choose from: {', '.join(names)}." if names else "There are none yet."
            raise NotFound(f"There is no portfolio {name!r}. {others}", "UNKNOWN_PORTFOLIO")
        return found

    def _view(self, as_of: When | None, trades: Positions | None) -> Json:
        tried = None if trades is None else positions_input(trades, self._naming)
        return given(asOf=self._naming.date(as_of), trades=tried)

    @property
    def positions(self) -> pd.DataFrame:
        with self._stored() as name:
            return _rows(self._read(name, "Positions")["positions"], self._naming)

    def risk(
        self,
        confidence: float = 0.99,
        horizon: int = 1,
        *,
        method: str | None = None,
        model: Model = None,
        as_of: When | None = None,
        trades: Positions | None = None,
    ) -> PortfolioRisk:
        """`trades` are positions to try on top, which are not saved. `model` is each series' own."""
        asked = given(confidence=confidence, horizon=horizon, method=choice(method), **self._view(as_of, trades))
        asked.update(given(model=Catalog(self._api).spec(model)))
        with self._stored() as name:
            try:
                found = self._read(name, "PortfolioRisk", **asked)["risk"]
            except VolgraphError as error:
                if error.reason != "WORK_NEEDS_JOB":
                    raise
                input = given(portfolio=name, to=asked.pop("asOf", None), **asked)
                found = self._api.ask_by_id("MeasuredRisk", self._api.run("MeasurePortfolioRisk", input))
        return PortfolioRisk(found, self._naming)

    def stress(
        self, spans: str | Sequence[str] | None = None, *, as_of: When | None = None, trades: Positions | None = None
    ) -> StressTable:
        """Replays the well-known crises, or those that are named, such as "march_2020"."""
        if self._naming.rows is not None:
            raise BadInput("The prices have no dates, so no crisis can be found in them. Use `replay`.", "UNDATED_MIX")
        names = None if spans is None else [choice(span) for span in ([spans] if isinstance(spans, str) else spans)]
        with self._stored() as name:
            found = self._read(name, "NamedReplays", spans=names, **self._view(as_of, trades))
        if names:
            self._naming.notices(each["refusal"] for each in found["namedReplays"] if each["refusal"])
        return StressTable(found["namedReplays"], self._naming, found["currency"])

    def replay(self, start: When, end: When, *, as_of: When | None = None, trades: Positions | None = None) -> Stress:
        """The moves of a span of the past, on today's positions."""
        first, last = self._naming.date(start), self._naming.date(end)
        with self._stored() as name:
            found = self._read(name, "Replay", start=first, end=last, **self._view(as_of, trades))
        return Stress(found["replay"], self._naming, self._naming.text(f"{first} to {last}"), found["currency"])

    def shock(
        self,
        changes: Mapping[Any, float] | None = None,
        *,
        basis_points: Mapping[Any, float] | None = None,
        spread: bool = True,
        as_of: When | None = None,
        trades: Positions | None = None,
    ) -> Stress:
        """Moves prices (-0.1 is a fall of 10%) and yields. With `spread`, the other series move as they tend to."""
        moves = [
            {"symbol": self._naming.symbol(label), unit: size}
            for unit, sizes in (("change", changes), ("basisPoints", basis_points))
            for label, size in ({} if sizes is None else sizes).items()
        ]
        with self._stored() as name:
            found = self._read(name, "Shock", moves=moves, spread=spread, **self._view(as_of, trades))
        return Stress(found["shock"], self._naming, "Shock", found["currency"])

    def backtest(
        self, test_from: When, *, end: When | None = None, model: Model = None, **options: Any
    ) -> PortfolioBacktest:
        """`options` are further fields of a `RunPortfolioBacktestInput`, such as `methods` or `confidences`."""
        asked = given(testFrom=self._naming.date(test_from), to=self._naming.date(end))
        asked.update(given(model=Catalog(self._api).spec(model)))
        with self._stored() as name:
            id = self._api.run("RunPortfolioBacktest", {**settings(options), **asked, "portfolio": name})
        return PortfolioBacktest(self._api, id, self._naming)

    def plot(self, by: Hashable = "symbol", ax: Axes | None = None) -> Axes:
        """The largest contributions to today's VaR."""
        return self.risk().plot(by, ax)

    def delete(self) -> None:
        if self.name is not None:
            self._api.ask("DeletePortfolio", name=self.name)

    def __repr__(self) -> str:
        return "Portfolio(unsaved)" if self.name is None else f"Portfolio({self.name!r})"

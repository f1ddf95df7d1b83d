"""What a portfolio would make or lose under stress. A loss is a negative profit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from ._data import Naming
from ._result import axes_or_new, draw_bars, finish
from ._values import Json, table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 20


class Stress:
    """One replay of the past, or one shock. `estimated` marks moves that were inferred, and not seen or given."""

    def __init__(self, found: Json, naming: Naming, title: str, currency: str) -> None:
        self.title = title
        self.currency = currency
        self.profit: float = found["profit"]
        self.profit_share: float | None = found["profitShare"]
        self.estimated: bool = found["estimated"]
        named = [{**each, "symbol": naming.label(each["symbol"] or each["currency"])} for each in found["holdings"]]
        self.holdings = table(named, "symbol").astype({"change": float, "basis_points": float})
        path = {"dates": [each["date"] for each in found["path"]], "profit": [each["profit"] for each in found["path"]]}
        #: The profit up to each day of a replay. Empty for a shock.
        self.path = naming.frame(path)
        self.notices = naming.notices(found["notices"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """The holdings that gain or lose most."""
        profits = self.holdings["profit"].groupby(level=0, sort=False).sum()
        shown = profits[profits.abs().nlargest(_MOST_BARS).index].sort_values()
        axes = axes_or_new(ax, 1.5 + 0.3 * len(shown))
        draw_bars(axes, shown.index, shown, are_losses=False)
        return finish(axes, self._heading(), xlabel=f"Profit, {self.currency}")

    def _heading(self) -> str:
        return f"{self.title}: {self.profit:+,.2f} {self.currency}{', partly estimated' * self.estimated}"

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.holdings.sort_values('profit').head(10).to_string()}"


class StressTable:
    """The well-known crises, replayed on today's positions. One that the data cannot tell has a `refusal`."""

    def __init__(self, replays: list[Json], naming: Naming, currency: str) -> None:
        self.currency = currency
        rows = [
            {
                "span": each["span"],
                "title": each["title"],
                "start": pd.Timestamp(each["from"]),
                "end": pd.Timestamp(each["to"]),
                **{name: (each["result"] or {}).get(name) for name in ("profit", "profitShare", "estimated")},
                "refusal": each["refusal"] and naming.text(each["refusal"]["message"]),
            }
            for each in replays
        ]
        self.table: pd.DataFrame = table(rows, "span").astype({"profit": float, "profit_share": float})
        self.notices = naming.notices(*(each["result"]["notices"] for each in replays if each["result"]))

    def plot(self, ax: Axes | None = None) -> Axes:
        shown = self.table.dropna(subset=["profit"]).sort_values("profit")
        axes = axes_or_new(ax, 1.5 + 0.3 * len(shown))
        names = [title + " (estimated)" * estimated for title, estimated in zip(shown["title"], shown["estimated"])]
        draw_bars(axes, names, shown["profit"], are_losses=False)
        return finish(axes, "Past crises on today's positions", xlabel=f"Profit, {self.currency}")

    def __repr__(self) -> str:
        told = self.table.dropna(subset=["profit"]).drop(columns=["title", "refusal"])
        untold = len(self.table) - len(told)
        return f"{told.to_string()}" + f"\n{untold} more could not be replayed: see table['refusal']." * (untold > 0)

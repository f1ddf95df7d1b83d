"""Which markets move which."""

from __future__ import annotations

from typing import TYPE_CHECKING, Iterable

import pandas as pd

from ._result import Result, axes_or_new, finish, literal
from ._values import Json, table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# With more markets, a chart's cells are too small for their numbers.
_MOST_NUMBERED = 12


class Network(Result):
    """A spillover network over one span of days."""

    _READ = "Network"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        label = self._naming.label
        self.total_connectedness: float = found["totalConnectedness"]
        #: What the total would be by chance alone, where the method can tell.
        self.total_under_independence: float | None = found["totalUnderIndependence"]
        self.nodes = table([{**node, "symbol": label(node["symbol"])} for node in found["nodes"]], "symbol")
        edges = [{**edge, "source": label(edge["source"]), "target": label(edge["target"])} for edge in found["edges"]]
        self.edges = table(edges).dropna(axis="columns", how="all")
        #: A row for each market that receives, and a column for each that gives.
        self.adjacency = pd.DataFrame(
            found["adjacency"], self.nodes.index.rename("target"), self.nodes.index.rename("source")
        )
        return []

    def plot(self, ax: Axes | None = None) -> Axes:
        names = [literal(name) for name in self.nodes.index]
        axes = axes_or_new(ax, min(2.5 + 0.5 * len(names), 9))
        weights = self.adjacency.to_numpy()
        most = abs(weights).max() or 1
        image = axes.imshow(weights, cmap="RdBu", vmin=-most, vmax=most, aspect="auto")
        if len(names) > _MOST_NUMBERED:
            axes.figure.colorbar(image, ax=axes)
        else:
            for row, values in enumerate(weights):
                for column, weight in enumerate(values):
                    colour = "white" if abs(weight) > 0.6 * most else "black"
                    axes.text(column, row, f"{weight:.2f}", ha="center", va="center", color=colour)
        axes.set_xticks(range(len(names)), names, rotation=90 if len(names) > 6 else 0)
        axes.set_yticks(range(len(names)), names)
        return finish(axes, self._total(), xlabel="From", ylabel="To")

    def _total(self) -> str:
        chance = self.total_under_independence
        beside = "" if chance is None else f" ({chance:.3f} under independence)"
        return f"Total connectedness {self.total_connectedness:.3f}{beside}"

    def __repr__(self) -> str:
        return f"{self._total()}\n{self.nodes.to_string()}"


class RollingNetwork(Result):
    """A spillover network through time."""

    _READ = "RollingNetwork"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        names = ("dates", "totalConnectedness", "totalUnderIndependence")
        #: By date: the total connectedness, and what it would be by chance alone.
        self.total = self._naming.frame({name: found[name] for name in names})

        def by_market(name: str) -> pd.DataFrame:
            columns = {self._naming.label(node["symbol"]): node[name] for node in found["nodes"]}
            return pd.DataFrame(columns, index=self.total.index)

        self.to_others, self.from_others, self.net = by_market("toOthers"), by_market("fromOthers"), by_market("net")
        return []

    def plot(self, ax: Axes | None = None) -> Axes:
        axes = axes_or_new(ax)
        axes.plot(self.total["total_connectedness"], label="Total")
        if self.total["total_under_independence"].notna().any():
            axes.plot(self.total["total_under_independence"], "--", color="grey", label="Under independence")
        return finish(axes, "Connectedness")

    def __repr__(self) -> str:
        return f"{len(self.total)} networks of {self.net.shape[1]} markets\n{self.total.tail().to_string()}"

"""Backtests of models on one series, and of methods on a portfolio."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterable, Sequence, TypeVar

import pandas as pd

from ._result import Result, axes_or_new, finish, literal
from ._values import Json, table
from .errors import BadInput

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Choice = TypeVar("Choice")


def _one_of(name: str, asked: Choice | None, choices: Sequence[Choice], usual: Choice) -> Choice:
    if asked is None:
        return usual
    if asked not in choices:
        message = f"The backtest has no {name} {asked}. Choose from: {', '.join(map(str, choices))}."
        raise BadInput(message, "NOT_IN_BACKTEST")
    return asked


class _Backtest(Result):
    # What a chart multiplies the returns by, and what it then calls them.
    _scale, _unit = 100, "Return, %"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        verdict = found["verdict"]
        self.summary = self._naming.text(verdict["summary"])
        #: Best first.
        self.leaderboard = table(verdict["leaderboard"], "label").dropna(axis="columns", how="all")
        self.labels: list[str] = list(dict.fromkeys(result["label"] for result in found["results"]))
        self.confidences: list[float] = found["confidences"]
        coverages = [(result["label"], each) for result in found["results"] for each in result["coverages"]]
        rows = [
            {"label": label, **each, "kupiecPValue": each["kupiec"]["pValue"], "zone": each["trafficLight"]["zone"]}
            for label, each in coverages
        ]
        #: How often each VaR was breached, and the tests that it failed.
        self.coverage = table(rows, ["label", "horizon", "confidence"]).drop(
            columns=["kupiec", "traffic_light", "notices"], errors="ignore"
        )
        of_coverages = [{**notice, "label": label} for label, each in coverages for notice in each["notices"]]
        return [verdict["notices"], of_coverages]

    def _coverage_days(self, label: str, confidence: float, horizon: int | None) -> Json | None:
        raise NotImplementedError

    def days(
        self, label: str | None = None, confidence: float | None = None, horizon: int | None = None
    ) -> pd.DataFrame:
        """Each test day's return (a portfolio's profit), VaR, ES and breach.

        Left out: the first model, the highest confidence and the shortest horizon.
        """
        if not self.confidences:
            raise BadInput("The backtest measured no risk. Run it with `confidences`.", "NOT_IN_BACKTEST")
        found = self._coverage_days(
            _one_of("label", label, self.labels, self.labels[0]),
            _one_of("confidence", confidence, self.confidences, max(self.confidences)),
            horizon,
        )
        if found is None:
            raise BadInput("That model forecasts no returns, and so has no risk.", "NOT_IN_BACKTEST")
        breaches = set(found.pop("violationIndices"))
        return self._naming.frame(found).assign(breach=[day in breaches for day in range(len(found["dates"]))])

    def plot(self, confidence: float | None = None, horizon: int | None = None, ax: Axes | None = None) -> Axes:
        """Each model's VaR against what happened, with its breaches."""
        axes = axes_or_new(ax)
        labels = dict.fromkeys(self.coverage.index.get_level_values(0)) or self.labels
        for place, label in enumerate(labels):
            days = self.days(label, confidence, horizon)
            outcomes = self._scale * days["returns"]
            if place == 0:
                axes.vlines(days.index, 0, outcomes, color="silver", linewidth=0.8)
            style: dict[str, Any] = {"color": f"C{place}", "linewidth": 1}
            name = f"{literal(label)}: {days['breach'].sum()} of {len(days)} breached"
            axes.plot(-self._scale * days["value_at_risk"], label=name, **style)
            axes.plot(outcomes[days["breach"]], "o", fillstyle="none", markersize=4 + 3 * place, **style)
        return finish(axes, f"{100 * (confidence or max(self.confidences)):g}% VaR", ylabel=self._unit)

    def __repr__(self) -> str:
        return f"{self.summary}\n{self.leaderboard.drop(columns='summary').to_string()}"


class Backtest(_Backtest):
    """Models that walked through a series, each forecast made from the days known at the time."""

    _READ = "Backtest"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        self.horizons: list[int] = found["horizons"]
        return super()._take(found)

    def _horizon(self, asked: int | None) -> int:
        return _one_of("horizon", asked, self.horizons, min(self.horizons))

    def _coverage_days(self, label: str, confidence: float, horizon: int | None) -> Json | None:
        asked = {"label": label, "confidence": confidence, "horizon": self._horizon(horizon)}
        found: Json | None = self._api.ask_by_id("BacktestDays", self.id, **asked)["results"][0]["coverage"]
        return found

    def forecasts(self, horizon: int | None = None) -> pd.DataFrame:
        """By target date: what happened under "actual", and each model's forecast under its label."""
        results = self._api.ask_by_id("BacktestForecasts", self.id, horizon=self._horizon(horizon))["results"]
        index = self._naming.index(results[0]["targetDates"])
        columns = [results[0]["actual"], *(result["forecast"] for result in results)]
        return pd.DataFrame(list(zip(*columns)), index, ["actual", *(result["label"] for result in results)])


class PortfolioBacktest(_Backtest):
    """Methods of portfolio risk that walked through the past with today's positions. Figures are money."""

    _READ = "PortfolioBacktest"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        self.horizon: int = found["horizon"]
        self.currency: str = found["currency"]
        self._scale, self._unit = 1, f"Profit, {self.currency}"
        return super()._take(found)

    def _coverage_days(self, label: str, confidence: float, horizon: int | None) -> Json | None:
        _one_of("horizon", horizon, [self.horizon], self.horizon)
        results = self._api.ask_by_id("PortfolioBacktestDays", self.id, confidence=confidence)["results"]
        found: Json = next(result["coverage"] for result in results if result["label"] == label)
        return found

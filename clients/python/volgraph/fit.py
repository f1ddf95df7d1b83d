"""A fitted model, and the price paths that it simulates."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, Iterable

import pandas as pd

from ._data import When
from ._result import Result, axes_or_new, finish
from ._values import Json, choice, given, settings, table
from .errors import BadInput
from .risk import Risk, risk_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fit(Result):
    """A model fitted to one series. Parameters are for returns in natural log units, not in percent."""

    _READ = "Fit"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        self.name: str = found["name"]
        self.series = self._naming.label(found["revisions"][0]["symbol"])
        #: Its settings, which can be given as a `model` again.
        self.model: Json = found["modelSpec"]
        self.converged: bool = found["converged"]
        self.observations: int = found["observations"]
        self.log_likelihood: float | None = found["logLikelihood"]
        self.persistence: float | None = found["persistence"]
        self.half_life: float | None = found["halfLife"]
        self.parameters = table(found["parameters"], "name").astype(float)
        return []

    @cached_property
    def in_sample(self) -> pd.DataFrame:
        """Each fitted day's volatility and residuals."""
        columns = self._api.ask_by_id("InSample", self.id)["inSample"]
        if columns is None:
            raise BadInput(f"{self.name} has no volatility for the days that it was fitted to.", "UNSUPPORTED_OPTION")
        return self._naming.frame(columns)

    def forecast(self, horizon: int = 1, *, as_of: When | None = None) -> pd.DataFrame:
        """The mean, variance and volatility of each single day ahead."""
        found = self._api.ask_by_id("Forecast", self.id, horizon=horizon, asOf=self._naming.date(as_of))["forecast"]
        self._naming.notices(found.pop("notices"))
        return self._naming.frame(found)

    def risk(
        self, confidence: float = 0.99, horizon: int = 1, *, tail: str | None = None, as_of: When | None = None
    ) -> Risk:
        asked = given(confidence=confidence, horizon=horizon, tail=choice(tail), asOf=self._naming.date(as_of))
        return risk_of(self._api.ask_by_id("FitRisk", self.id, **asked)["forecast"]["risk"], self._naming)

    def simulate(self, horizon: int = 252, paths: int = 10_000, **options: Any) -> Simulation:
        """`options` are further fields of a `SimulateInput`, such as `seed` or `jumps`."""
        input = {"fittedModel": self.id, "horizon": horizon, "paths": paths, **settings(options)}
        return Simulation(self._api, self._api.run("Simulate", input), self._naming)

    def plot(self, horizon: int = 22, days: int = 500, ax: Axes | None = None) -> Axes:
        """The volatility of the last `days`, and its forecast. A neural model needs the horizon it was trained for."""
        axes = axes_or_new(ax)
        try:
            past = 100 * self.in_sample.tail(days)
        except BadInput:
            pass
        else:
            axes.plot(past["residuals"].abs(), ".", color="silver", markersize=3, label="Size of the residual")
            axes.plot(past["volatility"], label="Fitted volatility")
        axes.plot(100 * self.forecast(horizon)["volatility"], color="C1", marker=".", markersize=3, label="Forecast")
        return finish(axes, f"{self.series}: {self.name}", ylabel="Volatility, %")

    def __repr__(self) -> str:
        state = "converged" if self.converged else "NOT converged"
        heading = f"{self.name} fitted to {self.observations} observations of {self.series}, {state}"
        shown = self.parameters.filter(["estimate", "robust_standard_error", "robust_p_value"])
        return heading if shown.empty else f"{heading}\n{shown.to_string()}"


class Simulation(Result):
    """Simulated prices."""

    _READ = "Simulation"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        self.paths: int = found["paths"]
        self.start_price: float = found["startPrice"]
        #: Each day's 1st, 5th, 25th, 50th, 75th, 95th and 99th percentiles of the price.
        self.bands = self._naming.frame({name: found[name] for name in found if name == "dates" or name[1:].isdigit()})
        return []

    def risk(self, confidence: float = 0.99, horizon: int | None = None) -> Risk:
        found = self._api.ask_by_id("SimulationRisk", self.id, confidence=confidence, horizon=horizon)
        return risk_of(found["risk"], self._naming)

    def plot(self, ax: Axes | None = None) -> Axes:
        axes = axes_or_new(ax)
        for low, shade in ((1, 0.12), (5, 0.25), (25, 0.45)):
            ends = self.bands[f"p{low}"], self.bands[f"p{100 - low}"]
            axes.fill_between(self.bands.index, *ends, color="C0", alpha=shade, lw=0, label=f"{low}% to {100 - low}%")
        axes.plot(self.bands["p50"], color="C0", label="Median")
        return finish(axes, f"{self.paths:,} simulated paths", ylabel="Price")

    def __repr__(self) -> str:
        return f"{self.paths:,} paths from {self.start_price:g}\n{self.bands.tail(1).to_string()}"

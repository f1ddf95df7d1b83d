"""What all stored results share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterable, TypeVar

from ._api import Api
from ._data import Naming
from ._values import Json

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Self = TypeVar("Self", bound="Result")


class Result:
    """A result that the server has stored. `notices` holds what was raised as warnings."""

    #: The operation that reads it.
    _READ = ""

    def __init__(self, api: Api, id: str, naming: Naming) -> None:
        self._api = api
        self._naming = naming
        found = api.ask_by_id(self._READ, id)
        self.id = id
        self.title: str | None = found["title"]
        self.notices = naming.notices(found["notices"], *self._take(found))

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        """Sets the attributes, and returns the lists of notices that its parts have."""
        raise NotImplementedError

    def rename(self: Self, title: str | None) -> Self:
        """Gives it a title, by which `Client.results` finds it, and with which it is never pruned or expired."""
        self.title = self._api.ask("NameResult", id=self.id, title=title)["title"]
        return self

    def delete(self) -> None:
        self._api.ask("DeleteResult", id=self.id)


def axes_or_new(ax: Axes | None, height: float = 3.8) -> Any:
    if ax is not None:
        return ax
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ImportError("Plots need matplotlib. Install it with `pip install matplotlib`.") from error
    _, axes = plt.subplots(figsize=(10, height), constrained_layout=True)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    return axes


def literal(label: object) -> str:
    """For a chart: matplotlib reads what stands between dollar signs as a formula."""
    return str(label).replace("$", r"\$")


def finish(axes: Any, title: str, **labels: str) -> Axes:
    axes.set(title=literal(title), **labels)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(edgecolor="none")
    done: Axes = axes
    return done


def draw_bars(axes: Any, names: Iterable[object], values: Iterable[float], are_losses: bool) -> None:
    """From the top down. What hurts is red."""
    sizes = list(values)
    axes.barh(range(len(sizes)), sizes, color=["firebrick" if (size > 0) == are_losses else "C0" for size in sizes])
    axes.set_yticks(range(len(sizes)), [literal(name) for name in names])
    axes.set_ylim(len(sizes) - 0.4, -0.6)
    axes.axvline(0, color="black", linewidth=0.8)
    if any(abs(size) >= 1000 for size in sizes):
        axes.xaxis.set_major_formatter("{x:,.0f}")

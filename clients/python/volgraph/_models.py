"""Models as callers name them."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Mapping, Sequence, Union

from ._api import Api
from ._values import Json, camel, settings
from .errors import BadInput

#: A name such as "garch", "gjr" or "har"; or a `ModelSpec` such as {"garch": {"process": "GJR"}}; or the default.
Model = Union[str, Mapping[str, Any], None]
#: One model, several, or several by label.
Models = Union[Model, Sequence[Model], Mapping[str, Model]]


class Catalog:
    """The server's own list of models, so that a new one needs no new client."""

    def __init__(self, api: Api) -> None:
        self._api = api

    @cached_property
    def _models(self) -> dict[str, Json]:
        """By every name that the server has for one."""
        kinds = self._api.ask("Models")
        aliases = {alias["name"]: alias["model"] for kind in kinds for alias in kind["aliases"]}
        return {**{kind["name"].lower(): {kind["name"]: {}} for kind in kinds}, **aliases}

    def spec(self, model: Model, more: Mapping[str, Any] | None = None) -> Json | None:
        if model is None or model == "default":
            if more:
                raise BadInput(f"Name the model that {', '.join(more)} is for.", "UNSUPPORTED_OPTION")
            return None
        if isinstance(model, str):
            name = model.lower().replace("_", "").replace("-", "")
            if name not in self._models:
                names = ", ".join(["default", *self._models])
                raise BadInput(f"There is no model {model!r}. Choose from: {names}.", "UNKNOWN_MODEL")
            model = self._models[name]
        return {camel(kind): {**settings(own), **settings(more or {})} for kind, own in model.items()}

    def labelled(self, models: Models) -> list[tuple[str, Model]]:
        """A mapping is one `ModelSpec` if its one key is a kind that holds settings, and not another model."""
        if isinstance(models, Mapping):
            (key, value), *others = models.items() or [("", None)]
            is_kind = camel(key).lower() in self._models and isinstance(value, Mapping)
            if others or not is_kind or any(camel(name).lower() in self._models for name in value or {}):
                return list(models.items())
        listed: list[Any] = [models] if models is None or isinstance(models, (str, Mapping)) else list(models)
        names = [model if isinstance(model, str) else next(iter(model or ["default"])) for model in listed]
        labels = [name if names.count(name) == 1 else f"{name} {place + 1}" for place, name in enumerate(names)]
        return list(zip(labels, listed))

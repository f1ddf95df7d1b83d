"""A neural network that was trained on many series."""

from __future__ import annotations

from typing import Iterable

import pandas as pd

from ._result import Result
from ._values import Json


class Checkpoint(Result):
    """Its `model` goes wherever a model is taken. It lasts no longer than unnamed data unless it is given a title."""

    _READ = "Checkpoint"

    def _take(self, found: Json) -> Iterable[Iterable[Json]]:
        self.name: str = found["name"]
        self.cut_off = pd.Timestamp(found["cutOff"])
        self.series = [self._naming.label(symbol) for symbol in found["symbols"]]
        self.validation_loss: float = found["validationLoss"]
        #: That of the pooled model, which the network corrects.
        self.base_validation_loss: float = found["baseValidationLoss"]
        self.fell_back: bool = found["fellBack"]
        return []

    @property
    def model(self) -> Json:
        return {"pretrained": {"checkpoint": self.id}}

    def __repr__(self) -> str:
        return (
            f"{self.name} trained on {len(self.series)} series up to {self.cut_off.date()}: validation loss "
            f"{self.validation_loss:.4f}, against {self.base_validation_loss:.4f} for the pooled model"
        )

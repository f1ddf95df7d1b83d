"""A client of the volgraph API.

    vg = volgraph.connect("http://127.0.0.1:4000")
    vg.risk(closes).value_at_risk

Returns are natural log returns (0.01 is about 1%), volatilities are not annualised, and a loss is positive.
"""

from .backtest import Backtest, PortfolioBacktest
from .client import Client, connect
from .errors import (
    BadInput,
    Forbidden,
    LimitExceeded,
    NotFound,
    Notice,
    Unauthenticated,
    Unavailable,
    VolgraphError,
    VolgraphWarning,
)
from .fit import Fit, Simulation
from .network import Network, RollingNetwork
from .panel import Checkpoint
from .portfolio import Portfolio, PortfolioRisk
from .risk import Risk
from .stress import Stress, StressTable

__all__ = [
    "Backtest",
    "BadInput",
    "Checkpoint",
    "Client",
    "Fit",
    "Forbidden",
    "LimitExceeded",
    "Network",
    "NotFound",
    "Notice",
    "Portfolio",
    "PortfolioBacktest",
    "PortfolioRisk",
    "Risk",
    "RollingNetwork",
    "Simulation",
    "Stress",
    "StressTable",
    "Unauthenticated",
    "Unavailable",
    "VolgraphError",
    "VolgraphWarning",
    "connect",
]

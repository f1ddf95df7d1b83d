"""Run by `npm run check:python`, against the installed package and a live server with the sample data."""

import contextlib
import importlib.util
import io
import math
import os
import pickle
import socket
import tempfile
import unittest
import uuid
import warnings
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

import volgraph

vg = volgraph.connect(os.environ["VOLGRAPH_API"], progress=False)
SPX = vg.history("SPX", "2016-01-01")
CLOSES = SPX["close"].rename("Mine")
MARKETS = ["SIM-TOKYO", "SIM-LONDON", "SIM-NEWYORK"]
PRICES = pd.DataFrame({name[4:].title(): vg.history(name, "2017-01-01")["close"] for name in MARKETS})
HAS_MATPLOTLIB = importlib.util.find_spec("matplotlib") is not None


def tearDownModule():
    vg.close()


class Case(unittest.TestCase):
    def setUp(self):
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__, None, None, None)
        # A deprecation by pandas fails the test.
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", volgraph.VolgraphWarning)
        warnings.filterwarnings("ignore", module="matplotlib|pyparsing|mpl_toolkits")
        before = self.stored()
        self.addCleanup(lambda: self.assertEqual(self.stored(), before))

    def stored(self):
        return vg.query("{ indices { totalCount } portfolios { totalCount } }")

    def assertRefused(self, reason, call, *args, **options):
        with self.assertRaises(volgraph.VolgraphError) as raised:
            call(*args, **options)
        self.assertEqual(raised.exception.reason, reason, raised.exception.message)
        return raised.exception

    def plotted(self, result):
        """Its axes, once drawn. Without matplotlib, None."""
        self.assertTrue(repr(result))
        if not HAS_MATPLOTLIB:
            self.assertRaisesRegex(ImportError, "pip install matplotlib", result.plot)
            return None
        import matplotlib.pyplot as plt

        axes = result.plot()
        axes.figure.canvas.draw()
        plt.close(axes.figure)
        return axes


class RiskTest(Case):
    def test_it_is_that_of_a_plain_recursion(self):
        variance = 0
        for value in np.log(CLOSES).diff().dropna():
            variance = 0.94 * variance + 0.06 * value**2
        risk = vg.risk(CLOSES, 0.975, model="ewma", tail="normal")
        self.assertAlmostEqual(risk.value_at_risk, NormalDist().inv_cdf(0.975) * math.sqrt(variance), 12)
        self.assertEqual(risk.origin, pd.Timestamp("2020-04-17"))
        self.assertEqual(risk.to_frame().loc[0, "value_at_risk"], risk.value_at_risk)

    def test_every_shape_of_the_same_data_agrees(self):
        expected = vg.risk("SPX", model="garch", start=CLOSES.index[1]).value_at_risk
        shapes = {
            "east": CLOSES.tz_localize("Asia/Tokyo"),
            "newest first": CLOSES[::-1],
            "periods": CLOSES.to_period("D"),
            "dates": CLOSES.set_axis(CLOSES.index.date),
            "texts": CLOSES.set_axis(CLOSES.index.strftime("%Y-%m-%d")),
            "gaps": CLOSES.asfreq("B").astype("Float64"),
            "a column of dates": CLOSES.reset_index(),
            "a download": pd.concat({"X": SPX[["open", "high", "low", "close"]]}, axis=1).swaplevel(axis=1),
            "array": CLOSES.to_numpy(),
            "list": list(CLOSES),
            "percent": 100 * np.log(CLOSES).diff(),
        }
        for name, data in shapes.items():
            with self.subTest(name):
                self.assertAlmostEqual(vg.risk(data, model="garch").value_at_risk, expected, 7)
        simple = vg.risk(CLOSES / CLOSES.shift() - 1, model="garch", kind="simple_return")
        self.assertAlmostEqual(simple.value_at_risk, expected, 7)
        self.assertEqual(vg.risk(shapes["east"]).origin, CLOSES.index[-1])
        self.assertEqual(vg.risk(SPX).value_at_risk, vg.risk("SPX", start=SPX.index[1]).value_at_risk)

    def test_a_level_has_risk_on_both_sides(self):
        risk = vg.risk("SIM-VIX")
        raw = vg.query('{ index(symbol: "SIM-VIX") { risk { valueAtRisk rise { valueAtRisk } } } }')["index"]["risk"]
        self.assertEqual((risk.unit, risk.value_at_risk_share), ("LEVEL", None))
        self.assertEqual(risk.value_at_risk, raw["valueAtRisk"])
        self.assertEqual(risk.rise_value_at_risk, raw["rise"]["valueAtRisk"])

    def test_notices_are_warnings_at_the_callers_line(self):
        with self.assertWarnsRegex(volgraph.VolgraphWarning, "^SIMULATED_DATA: ") as warned:
            risk = vg.risk("SIM-TOKYO")
        self.assertEqual((warned.filename, warned.warning.code), (__file__, risk.notices[0].code))

    def test_errors_are_coded_and_list_the_good_choices(self):
        error = self.assertRefused("UNKNOWN_SYMBOL", vg.risk, "SXP")
        self.assertIsInstance(error, volgraph.NotFound)
        self.assertEqual(str(pickle.loads(pickle.dumps(error))), str(error))
        self.assertIn("SPX", error.message)
        self.assertIn("gjr", self.assertRefused("UNKNOWN_MODEL", vg.fit, CLOSES, "grj").message)
        self.assertIn("SKEW_T", self.assertRefused("BAD_REQUEST", vg.fit, "SPX", "garch", distribution="x").message)
        self.assertRefused("SERIES_TOO_SHORT", vg.risk, CLOSES[:9])
        self.assertRefused("NO_DATA", vg.risk, [])
        self.assertRefused("BAD_NUMBER", vg.risk, ["1,5", "2"])
        self.assertRefused("BAD_NUMBER", vg.risk, [1, math.inf])
        self.assertRefused("BAD_DATE", vg.risk, CLOSES.set_axis(CLOSES.index.strftime("%d/%m/%Y")))
        self.assertRefused("BAD_DATE", vg.risk, CLOSES.reset_index(drop=True)[::-1])
        self.assertRefused("NO_SUCH_COLUMN", vg.risk, PRICES)
        self.assertRefused("UNKNOWN_PORTFOLIO", vg.portfolio("None such").risk)
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            with volgraph.connect(f"http://127.0.0.1:{deaf.getsockname()[1]}") as nobody:
                self.assertRefused("API_UNREACHABLE", nobody.risk, "SPX")


class JobTest(Case):
    def test_a_fit(self):
        fit = vg.fit(CLOSES, "gjr", distribution="skew-t")
        self.assertEqual((fit.name, fit.series, fit.converged), ("GJR(1,1) skew-t", "Mine", True))
        estimates, last = fit.parameters["estimate"], fit.in_sample.iloc[-1]
        weight = estimates["alpha1"] + estimates["gamma1"] * (last["residuals"] < 0)
        variance = estimates["omega"] + weight * last["residuals"] ** 2 + estimates["beta1"] * last["volatility"] ** 2
        self.assertAlmostEqual(fit.forecast(5).loc["2020-04-20", "variance"], variance, 14)
        self.assertEqual(fit.risk().value_at_risk, vg.risk(CLOSES, model=fit.model).value_at_risk)
        self.plotted(fit)
        simulation = fit.simulate(5, 1000, seed=2)
        self.assertEqual(simulation.start_price, CLOSES.iloc[-1])
        self.assertTrue(simulation.bands.iloc[-1].is_monotonic_increasing)
        self.assertEqual(simulation.risk().horizon, 5)
        self.plotted(simulation)

        title = str(uuid.uuid4())
        fit.rename(title)
        self.assertEqual(vg.result(vg.results(title).index[0]).log_likelihood, fit.log_likelihood)
        fit.delete()
        self.assertTrue(vg.results(title).empty)
        self.assertRefused("UNKNOWN_RESULT", fit.forecast)

    def test_a_checkpoint(self):
        checkpoint = vg.train_panel(PRICES, end="2019-06-28", horizon=1, window=4, training={"epochs": 1})
        self.assertEqual((sorted(checkpoint.series), checkpoint.cut_off), (sorted(PRICES), pd.Timestamp("2019-06-28")))
        self.assertEqual(repr(vg.result(checkpoint.id)), repr(checkpoint))
        risk = vg.risk("SPX", model=checkpoint.model)
        self.assertEqual(vg.fit("SPX", checkpoint.model).risk().value_at_risk, risk.value_at_risk)
        held = vg.portfolio({"SPX": 1}).risk(model=checkpoint.model)
        self.assertAlmostEqual(held.value_at_risk / risk.value_at_risk_share, 1, 2)
        self.assertRefused("UNKNOWN_SYMBOL", vg.train_panel, MARKETS, "informer", other_markets=["spx"])

    def test_data_without_dates_keep_their_index(self):
        rows = CLOSES.set_axis(range(100, 100 + len(CLOSES)))
        fit = vg.fit(rows, "garch", end=699)
        self.assertEqual(list(fit.in_sample.index), list(range(101, 700)))
        self.assertEqual(list(fit.forecast(2).index), [700, 701])
        self.assertEqual(fit.log_likelihood, vg.fit(CLOSES[:600], "garch").log_likelihood)
        self.assertEqual(list(vg.backtest(rows, "ewma", test_days=30).days().index), list(rows.index[-30:]))
        self.assertRefused("BAD_DATE", vg.fit, rows, start="2018-01-01")
        self.assertRefused("UNDATED_MIX", vg.network, {"a": rows, "b": CLOSES}, of="returns")
        vg.discard()
        self.assertRefused("UNKNOWN_RESULT", fit.risk)

    def test_a_backtest(self):
        backtest = vg.backtest(CLOSES, ["ewma", {"historical": {"window": 100}}], horizons=[1, 2], paths=500)
        days = backtest.days("historical", 0.95)
        np.testing.assert_allclose(days["returns"], np.log(CLOSES).diff()[-250:], atol=1e-14)
        self.assertTrue(days["breach"].equals(days["returns"] < -days["value_at_risk"]))
        self.assertEqual(backtest.coverage.loc[("historical", 1, 0.95), "violations"], days["breach"].sum())
        self.assertEqual(list(backtest.leaderboard.index), ["ewma", "historical"])
        np.testing.assert_allclose(backtest.forecasts()["actual"], days["returns"] ** 2)
        self.assertRefused("NOT_IN_BACKTEST", backtest.days, "garch")
        if axes := self.plotted(backtest):
            self.assertEqual(len(axes.lines[1].get_xdata()), backtest.days()["breach"].sum())
        for models, label in (({"mine": "ewma"}, "mine"), ({"ewma": {"decay": 0.9}}, "ewma"), (None, "default")):
            self.assertEqual(vg.backtest("SPX", models, test_days=20, start="2018-01-01").labels, [label])

    def test_progress_shows_and_an_interrupt_cancels(self):
        def interrupt(share, waiting):
            raise KeyboardInterrupt

        with volgraph.connect(progress=interrupt) as impatient, self.assertRaises(KeyboardInterrupt):
            impatient.backtest("SPX", "garch", test_days=4000, refit_every=1)
        (job,) = vg.query("{ jobs(first: 1) { nodes { status } } }")["jobs"]["nodes"]
        self.assertEqual(job["status"], "CANCELLED")
        with volgraph.connect(progress=True) as shown, contextlib.redirect_stderr(io.StringIO()) as stderr:
            done = shown.backtest("SPX", {str(uuid.uuid4()): "egarch"}, test_days=300, refit_every=1)
        self.assertRegex(stderr.getvalue(), r"runBacktest \[#{24}\] 100%")
        self.assertEqual(len(done.days()), 300)

    def test_networks(self):
        network = vg.network(PRICES, of="returns", lags=2)
        stored = vg.network(MARKETS, of="returns", lags=2, start=PRICES.index[5])
        self.assertEqual(list(network.nodes.index), list(PRICES.columns))
        self.assertAlmostEqual(network.total_connectedness, stored.total_connectedness, 2)
        np.testing.assert_allclose(network.adjacency.sum(axis=1), 1)
        edge = network.edges.iloc[0]
        self.assertEqual(network.adjacency.loc[edge["target"], edge["source"]], edge["weight"])
        self.plotted(network)
        rolling = vg.rolling_network(PRICES, of="returns", lags=1, step=100)
        np.testing.assert_allclose(rolling.net.sum(axis=1), 0, atol=1e-12)
        self.plotted(rolling)
        hours = dict(zip(PRICES, ["XTKS", "XLON", "XNYS"]))
        self.assertEqual(vg.network(PRICES, "nar_garch", exchanges=hours).adjacency.shape, (3, 3))


class PortfolioTest(Case):
    def test_positions_in_unnamed_prices(self):
        positions = pd.DataFrame({"Value": [6e5, 3e5, -1e5], "desk": ["a", "b", "a"]}, index=PRICES.columns)
        book = vg.portfolio(positions, PRICES, currency="EUR")
        risk = book.risk()
        self.assertEqual((risk.value, risk.currency, list(risk.holdings.index)), (8e5, "EUR", list(PRICES.columns)))
        self.assertAlmostEqual(risk.by("desk")["value_at_risk_contribution"].sum(), risk.value_at_risk, 6)
        self.assertAlmostEqual(book.risk(trades=positions).value_at_risk, 2 * risk.value_at_risk, 6)
        self.assertNotRegex(repr(risk.notices), "~")
        self.plotted(risk)
        shock = book.shock({"Tokyo": -0.1}, spread=False)
        self.assertAlmostEqual(shock.profit, -6e4, 6)
        self.plotted(shock)
        backtest = book.backtest("2020-01-02", methods=["historical"])
        self.assertEqual(backtest.days()["breach"].sum(), backtest.coverage["violations"].iloc[-1])
        self.plotted(backtest)
        self.assertRefused("OUT_OF_RANGE", book.risk, 99)

    def test_a_stored_portfolio_of_an_imported_series(self):
        name = f"PY-{uuid.uuid4().hex[:8]}"
        self.assertEqual(vg.import_series(CLOSES[:-1], name).loc[name, "days_added"], len(CLOSES) - 1)
        with tempfile.TemporaryDirectory() as folder:
            CLOSES.rename("close").to_csv(Path(folder, "closes.csv"))
            self.assertEqual(vg.import_series(Path(folder, "closes.csv"), name).loc[name, "days_added"], 1)
            Path(folder, "book.csv").write_text(f"symbol,value\n{name},1000\n")
            book = vg.save_portfolio(name, Path(folder, "book.csv"))
        self.assertEqual(vg.portfolio(name).positions.loc[name, "value"], 1000)
        ranked = vg.series("risk", simulated=False)
        self.assertEqual(ranked.loc[name, "value_at_risk"], vg.risk(CLOSES).value_at_risk)

        replay = book.replay("2020-03-02", pd.Timestamp("2020-03-16"))
        self.assertAlmostEqual(replay.profit, 1000 * (CLOSES["2020-03-16"] / CLOSES["2020-03-02"] - 1), 8)
        self.assertEqual(replay.path["profit"].iloc[-1], replay.profit)
        crises = book.stress()
        start, end, profit = crises.table.loc["MARCH_2020", ["start", "end", "profit"]]
        self.assertAlmostEqual(profit, book.replay(start, end).profit, 8)
        self.assertTrue(crises.table.loc["APRIL_2025", "refusal"])
        self.plotted(crises)
        book.delete()
        vg.query("mutation ($symbol: String!) { deleteIndex(symbol: $symbol) { id } }", symbol=name)

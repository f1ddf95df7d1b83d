import "./backtest.ts";
import "./study.ts";

import "./backtest.ts";
import "./forecast.ts";
import "./network.ts";
import "./portfolio.ts";
import "./rolling.ts";

import "./backtest.ts";
import "./default-light.ts";
import "./study.ts";

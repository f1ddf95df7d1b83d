import "./edits.ts";
import "./exchange.ts";

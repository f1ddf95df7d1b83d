import "./fit-properties.ts";
import "./fit-tests.ts";
import "./selection.ts";
import "./series-statistics.ts";

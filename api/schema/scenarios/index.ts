import "./hawkes.ts";
import "./measures.ts";
import "./simulate.ts";
import "./simulation.ts";

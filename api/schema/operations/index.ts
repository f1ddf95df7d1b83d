import "./keys.ts";
import "./prune.ts";

import "./schedule.ts";
import "./sync.ts";

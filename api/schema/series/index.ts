import "./edit.ts";
import "./history.ts";
import "./import.ts";
import "./index-type.ts";

// Preloaded into a server that lives for seconds, as a test's does. Optimising its code would cost more than it saves.
require("../bin/compiled.js").setFlags([
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
  "--wasm-lazy-validation",
  "--interrupt-budget=1000000",
]);

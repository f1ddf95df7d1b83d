#!/usr/bin/env node
import { existsSync } from "node:fs";

// In a checkout, first install and build what is missing. An installed package ships built, without scripts/.
const setup = new URL("../scripts/setup.js", import.meta.url);
if (existsSync(setup)) await import(setup.href);
await import("../dist/cli/main.js");

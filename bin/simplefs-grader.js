#!/usr/bin/env node
// This folder is CommonJS, which starts sooner than a module does, and parses on any Node.js.
require("./require-node.js");
// Until the command sets its own status, it has not succeeded.
process.exitCode = 2;
require("../dist/launch.cjs");

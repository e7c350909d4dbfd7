#!/usr/bin/env node
// A static import would be parsed, and fail on an old Node.js, before the check had run.
// The oldest read this file as a script.
// eslint-disable-next-line @typescript-eslint/no-require-imports
if (typeof require === "function") require("./require-node.js");
// Until the command sets its own status, it has not succeeded.
process.exitCode = 2;
import("./require-node.js").then(() => import("../dist/cli.js"));

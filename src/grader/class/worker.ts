// The entry point of a worker process: see pool.ts.

import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { messageOf, SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { rememberingGrader } from "../solution/forecast-cache.js";
import { Grader } from "../solution/grader.js";
import type { Grading } from "./entries.js";
import type { WorkerReply, WorkerRequest } from "./pool.js";

// With inlining, V8 spends more on optimising the grader than a large class ever wins back.
setFlagsFromString("--no-turbo-inlining");

const lifeline = new Worker(shippedPath("dist", "lifeline.js"));
let grader: Grading;
let scratch: string | undefined;

process.on("message", (request: WorkerRequest) => {
  if ("assignment" in request) {
    const { assignment, remembers } = request;
    grader = remembers ? rememberingGrader(assignment) : new Grader(assignment);
    return;
  }
  if (request.c && !scratch) lifeline.postMessage((scratch = request.c.toolchain.scratch));
  void grader
    .grade(request.submission, request.c)
    .then(
      (outcome): WorkerReply => ({ outcome }),
      (error: unknown): WorkerReply => ({
        failure: messageOf(error),
        isSetup: error instanceof SetupError,
      }),
    )
    .then((reply) => process.send!(reply, () => undefined));
});

// The entry point of a worker process: see worker-handle.ts.

import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { messageOf, SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import { isOn } from "../../common/short-cuts.js";
import type { Settings } from "../settings.js";
import { beginCBuild } from "../solution/build.js";
import { cachingGrader } from "../solution/plan-cache.js";
import { Grader } from "../solution/grader.js";
import { collectGarbageEarly } from "./early-gc.js";
import type { Job, WorkerReply, WorkerRequest } from "./worker-handle.js";

// Left to itself, V8 spends more on optimising the grader than a class wins back. A version that
// lacks a flag only says so, on a stderr that nobody reads.
if (isOn("late-optimising")) setFlagsFromString("--no-turbo-inlining --interrupt-budget=600000");
collectGarbageEarly();

const parentWatchdog = new Worker(shippedPath("dist", "parent-watchdog.js"));
let grader: Pick<Grader, "grade">;
let settings: Settings;
let scratch: string | undefined;
let latest: Promise<unknown> = Promise.resolve();

process.on("message", (request: WorkerRequest) => {
  if (!("assignment" in request)) return enqueue(request);
  const { assignment, cachesPlans } = request;
  grader = cachesPlans ? cachingGrader(assignment) : new Grader(assignment);
  settings = assignment.settings;
});

function enqueue({ submission, c }: Job): void {
  if (c && !scratch) parentWatchdog.postMessage((scratch = c.toolchain.scratch));
  // The compiler starts at once, in a process of its own. A failure is reported in the job's turn.
  const begun = c && beginCBuild(submission, settings, c.toolchain);
  begun?.catch(() => undefined);
  latest = latest
    .then(() => grader.grade(submission, c, begun))
    .then(
      (outcome): WorkerReply => ({ outcome }),
      (error: unknown): WorkerReply => ({
        failure: messageOf(error),
        isSetup: error instanceof SetupError,
      }),
    )
    .then((reply) => process.send!(reply, () => undefined))
    // Replies are matched to jobs by their order, so none may be skipped.
    .catch(() => process.exit(1));
}

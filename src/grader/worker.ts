// The entry point of a worker process: see pool.ts.

import { messageOf, SetupError } from "../common/errors.js";
import { removeFolder } from "../common/scratch.js";
import { Grader } from "./grade-submission.js";
import type { WorkerReply, WorkerRequest } from "./pool.js";

let grader: Grader;
let scratch: string | undefined;

process.on("message", (request: WorkerRequest) => {
  if ("assignment" in request) {
    grader = new Grader(request.assignment);
    return;
  }
  scratch ??= request.c?.toolchain.scratch;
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

// The parent stops its workers itself, so this means that it was killed and could not clean up.
process.on("disconnect", () => {
  if (scratch) removeFolder(scratch);
  process.exit(1);
});

// A thread in each worker process. The main thread may be deep in a student's loop when the grader
// is killed; this one only waits for its pipe to close, and then cleans up and ends the process.

import { readSync } from "node:fs";
import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { removeFolder } from "../../common/scratch.js";

try {
  readSync(3, Buffer.alloc(1));
} finally {
  const scratch = receiveMessageOnPort(parentPort!)?.message as string | undefined;
  if (scratch) removeFolder(scratch);
  process.kill(process.pid, "SIGKILL");
}

// The package's whole API. What is here stays supported: add to it with care.

// The disk layer and the seven reference operations, under the handout's names.
export * from "./core/simplefs-disk.js";
export * from "./core/simplefs-ops.js";
export { mountImage, mountFile } from "./api/mount-disk.js";

// Reading an image.
export type { DiskProblem } from "./core/consistency.js";
export { checkConsistency } from "./api/mount-disk.js";
export { DiskMisuse } from "./core/disk.js";

// For testcases and submissions.
export type { Operations } from "./core/operations.js";
export type { Fs, TestcaseMeta } from "./grader/suite/testcase-api.js";

// Grading.
export { SetupError } from "./common/errors.js";
export { grade, type GradeOptions } from "./api/grade.js";
export type {
  LabSettings,
  Limits,
  Results,
  SubmissionResult,
  SubmissionStatus,
  TestResult,
  TestStatus,
} from "./results/record.js";

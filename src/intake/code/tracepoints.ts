/** What an instrumented solution calls: a statement begins, it is over, and a condition has come out. */
export const TRACEPOINTS = {
  step: "simplefs_grader_step",
  done: "simplefs_grader_done",
  test: "simplefs_grader_test",
} as const;

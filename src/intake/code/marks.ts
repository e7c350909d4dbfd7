/** What a marked solution calls: a statement begins, it is over, and a condition has come out. */
export const MARKS = {
  step: "simplefs_grader_step",
  done: "simplefs_grader_done",
  test: "simplefs_grader_test",
} as const;

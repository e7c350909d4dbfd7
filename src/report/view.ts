import type { Screen } from "./terminal/style.js";

/** Where a record is shown, and to whom. */
export interface View {
  screen: Screen;
  /** One student's feedback, or the class's table. */
  audience: "student" | "class";
  /** How to call the grader again, for advice on what to run next. */
  command?: string;
}

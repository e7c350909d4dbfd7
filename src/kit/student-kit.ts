// What students get: starter files, the public testcases and the checker. Templates are in `kit`.

import { SetupError } from "../common/errors.js";
import type { Assignment } from "../grader/assignment.js";
import { DEFAULT_LIMITS } from "../grader/settings.js";
import type { Suite, Testcase } from "../grader/suite/suite.js";
import type { Language } from "../results/record.js";
import { type Lab, labOf } from "../oracle/lab.js";
import { type LeftOut, makeCheckFiles } from "./c/make-check.js";
import { type Checker, CHECKER_FOLDER, packChecker } from "./checker.js";
import { asJson, type Files, fillIn, readShipped } from "./files.js";
import { kitConfig, type GradingConfig } from "./kit-config.js";
import { adaptIntroduction, adaptStarter, LAB_PAGE, labPage } from "./lab-switches.js";
import { suiteFiles } from "./suite-files.js";

/** Each file of the kit, and the shipped file that it is a copy of. */
const COPIES: Record<Language | "both", Record<string, string>> = {
  both: {
    ".github/workflows/check.yml": "kit/student/github.yml",
    ".gitlab-ci.yml": "kit/student/gitlab.yml",
    ".gitignore": "kit/student/gitignore",
  },
  c: {
    "simplefs-ops.c": "kit/c/simplefs-ops.c",
    "simplefs-ops.h": "native/include/simplefs-ops.h",
    "simplefs-disk.c": "native/simplefs-disk.c",
    "simplefs-disk.h": "native/include/simplefs-disk.h",
  },
  ts: {
    "simplefs-ops.ts": "kit/ts/simplefs-ops.ts",
    "simplefs-disk.d.ts": "kit/ts/simplefs-disk.d.ts",
    "tsconfig.json": "kit/ts/tsconfig.template.json",
  },
};

export interface Kit {
  files: Files;
  checker: Checker;
  /** The public testcases that `make check` cannot run. */
  leftOut: LeftOut[];
}

export function publicTestcases({ testcases }: Suite, language: Language): Testcase[] {
  const chosen = testcases.filter(
    (each) => !each.hidden && (language === "c" || each.language === "ts"),
  );
  if (chosen.length > 0) return chosen;
  throw new SetupError(
    "There is no testcase to hand out: each is hidden, or is in C and cannot run on TypeScript. " +
      "Add a public one that the students can run.",
  );
}

export async function studentKit(
  assignment: Assignment,
  language: Language,
  grading: GradingConfig,
): Promise<Kit> {
  const { suite } = assignment;
  const lab = labOf(suite.lab);
  const copies = Object.entries({ ...COPIES.both, ...COPIES[language] });
  const introduction = readShipped(`kit/${language}/README.part.md`).trim();
  const testcases = publicTestcases(suite, language);
  const graded = suite.testcases.filter((each) => language === "c" || each.language === "ts");
  const config = asJson(kitConfig(testcases, grading, graded));
  const isCustom = config !== asJson({ limits: DEFAULT_LIMITS, ignoreWhitespace: false });
  const inC = language === "c" ? makeCheckFiles(assignment, testcases) : undefined;
  const checker = await packChecker({ test: "simplefs-grader check" });
  const files = {
    ...Object.fromEntries(
      copies.map(([path, from]) => [path, adaptStarter(path, readShipped(from), lab)]),
    ),
    "README.md": fillIn(readShipped("kit/student/README.md"), {
      language: adaptIntroduction(introduction, lab),
      heading: inC ? "Get more help with Node.js" : "Test your solution",
    }),
    ...(suite.lab && { [LAB_PAGE]: labPage(lab, language) }),
    ...(language === "ts" && { [`${CHECKER_FOLDER}/types.d.ts`]: graderTypes(lab) }),
    ...(isCustom && { "simplefs.config.json": config }),
    ...(await suiteFiles(assignment, testcases)),
    ...inC?.files,
    ...checker.files,
  };
  return { files, checker, leftOut: inC?.leftOut ?? [] };
}

/** What an import of "simplefs-grader" means to an editor, even before `npm install`. */
export function graderTypes(lab: Lab = labOf()): string {
  const constants = readShipped("kit/ts/simplefs-disk.d.ts").match(/^export const [A-Z].*$/gm)!;
  const types = ["src/grader/suite/testcase-api.ts", "src/core/operations.ts"].map((path) =>
    adaptStarter(path, readShipped(path), lab),
  );
  return `${[...types, ...constants].join("\n")}\n`;
}

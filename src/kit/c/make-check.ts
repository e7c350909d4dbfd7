// The files behind `make check` and `make pack`, which need no Node. Templates are in `kit/c`.

import { messageOf } from "../../common/errors.js";
import {
  FIELD_TYPES,
  fieldsOf,
  functionName,
  type Operation,
  signatureOf,
} from "../../core/signatures.js";
import { type Assignment, isExpected } from "../../grader/assignment.js";
import { normalizeExpected } from "../../grader/suite/compare.js";
import { Scripts } from "../../grader/suite/scripts.js";
import type { Testcase } from "../../grader/suite/suite.js";
import { type Lab, labOf } from "../../oracle/lab.js";
import { helpersFor } from "../../repro/c-program.js";
import { bytesLiteral, textLiteral } from "../../repro/code.js";
import { LIKE_THE_LAB, WORTH_A_WARNING } from "../../runtime/c/build-folder.js";
import { OPTIONAL_FLAGS } from "../../runtime/c/compiler.js";
import { CHECKER_FOLDER } from "../checker.js";
import { type Files, fillIn, readShipped, within } from "../files.js";
import { declare } from "../lab-switches.js";
import { NotPortable, planOf } from "./plan.js";
import { RuleTable } from "./rule-table.js";
import { C_TESTCASES, testcaseProgram } from "./testcase-program.js";

export interface LeftOut {
  name: string;
  /** Goes on from the name: "makes more than 1000 calls". */
  reason: string;
}

export function makeCheckFiles(
  assignment: Assignment,
  testcases: Testcase[],
): { files: Files; leftOut: LeftOut[] } {
  const { bundle, lab: labSettings } = assignment.suite;
  const lab = labOf(labSettings);
  const [rules, scripts] = [new RuleTable(lab), bundle && new Scripts(bundle)];
  const programs: Files = {};
  const leftOut: LeftOut[] = [];
  const included = testcases.filter((testcase) => {
    try {
      if (/["\\\p{Cc}]|\*\//u.test(testcase.file))
        throw new NotPortable("has a name that C cannot include");
      if (testcase.language === "c") return true;
      const plan = planOf(scripts!, testcase.file, lab);
      if (!isExpected(plan.stdout, testcase, assignment))
        throw new NotPortable("expects an output that the lab's rules do not give");
      programs[`${testcase.name}.c`] = testcaseProgram(testcase, plan, rules);
      return true;
    } catch (error) {
      const stopped = error instanceof NotPortable ? "" : "stops with: ";
      leftOut.push({ name: testcase.name, reason: stopped + messageOf(error) });
      return false;
    }
  });
  const files = {
    Makefile: readShipped("kit/c/Makefile"),
    ".gitattributes": readShipped("kit/c/gitattributes"),
    ...within(C_TESTCASES, { ...programs, "check.h": checkHeader(lab, rules) }),
    ...within(CHECKER_FOLDER, {
      "make.sh": makeScript(lab, included),
      "run-testcases.c": runner(assignment, included, leftOut),
      "support.c": readShipped("kit/c/support.c"),
      // Copies, since a solution is graded with the originals whatever became of the student's.
      "simplefs-disk.c": readShipped("native/simplefs-disk.c"),
      "simplefs-disk.h": readShipped("native/include/simplefs-disk.h"),
    }),
  };
  return { files, leftOut };
}

function checkHeader(lab: Lab, rules: RuleTable): string {
  const template = readShipped("kit/c/check.h");
  return fillIn(template, {
    helpers: helpersFor(`${template} data() binary() text() withRoomBefore()`, { lab }).join(
      "\n\n",
    ),
    operations: lab.operations.map(prototypeOf).join("\n"),
    rules: rules.toC(),
  });
}

/** With a macro through which check.h sees the names, the handle and the buffer that the operation is given. */
function prototypeOf(op: Operation): string {
  const [name, fields] = [functionName(op), fieldsOf(op)];
  const passed = fields.map((field) => {
    if (FIELD_TYPES[field] === "name") return `givenName(${field})`;
    if (FIELD_TYPES[field] === "bytes" && signatureOf(op).fills) return `withRoomBefore(${field})`;
    return field === "handle" ? "givenHandle(handle)" : field;
  });
  return `${declare(op, "c")};\n#define ${name}(${fields.join(", ")}) ${name}(${passed.join(", ")})`;
}

function makeScript(lab: Lab, testcases: Testcase[]): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const programs = testcases.filter(({ language }) => language === "c").map(({ file }) => file);
  const optional = OPTIONAL_FLAGS.map((choices) => [choices].flat().join("|"));
  return fillIn(readShipped("kit/c/make.sh"), {
    flags: quoted([...LIKE_THE_LAB, ...WORTH_A_WARNING].join(" ")),
    optionalFlags: quoted(optional.join("\n")),
    operations: quoted(lab.operations.map(functionName).join(" ")),
    programs: quoted(programs.join("\n")),
  });
}

function runner(
  { expected, settings, suite }: Assignment,
  testcases: Testcase[],
  leftOut: LeftOut[],
): string {
  const literal = (text: string): string => textLiteral(text, "c");
  const includes = testcases.flatMap(({ name, language }, index) =>
    language === "c"
      ? []
      : `#define main testcase${index}\n#include "../${C_TESTCASES}/${name}.c"\n#undef main`,
  );
  const rows = testcases.map(({ name, title, file, language }, index) => {
    const how =
      language === "c"
        ? `.file = ${literal(file)}, .output = ${bytesLiteral(asPrinted(expected.get(name)!), "c")}`
        : `.run = testcase${index}`;
    return `  {.name = ${literal(name)}, .title = ${literal(title)}, ${how}},`;
  });
  const { cpuSeconds, memoryMegabytes, outputKilobytes } = settings.limits;
  return fillIn(readShipped("kit/c/run-testcases.c"), {
    settings: [
      `#define CPU_SECONDS ${cpuSeconds}`,
      `#define MEMORY_MEGABYTES ${memoryMegabytes}`,
      `#define OUTPUT_KILOBYTES ${outputKilobytes}`,
      `#define OPERATIONS ${literal(labOf(suite.lab).operations.join(" "))}`,
      `#define NEED_NODE ${literal(leftOut.map(({ name }) => name).join(", "))}`,
    ].join("\n"),
    includes: includes.join("\n"),
    testcases: rows.join("\n"),
  });
}

/** A dump may hold bytes that are no text, so only a file that is marked as Unicode is decoded. */
function asPrinted(saved: string): string {
  return /^(\xff\xfe|\xfe\xff|\xef\xbb\xbf)|\0/.test(saved) ? normalizeExpected(saved) : saved;
}

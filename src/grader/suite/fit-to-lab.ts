// One suite serves every lab. A testcase says which labs it is for, and for a variant the shipped
// testcases take their points and their expected outputs afresh.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeLines } from "../../common/decode.js";
import { SetupError } from "../../common/errors.js";
import { shippedPath } from "../../common/package.js";
import type { LabSettings } from "../../results/record.js";
import { sumPoints } from "../../results/summary.js";
import { labOf, type SwitchName } from "../../oracle/lab.js";
import { hasReference } from "../solution/reference.js";
import { SUITE_FOLDERS } from "./folders.js";
import released from "./released.json" with { type: "json" };
import type { Suite, Testcase } from "./suite.js";
import { weigh } from "./weights.js";

function applies({ lab = {} }: Testcase, settings?: LabSettings): boolean {
  const { names } = labOf(settings);
  return Object.entries(lab).every(([name, isOn]) => names.includes(name as SwitchName) === isOn);
}

/** The suite without the testcases of other labs, so that not even the suite's hash depends on those. */
export function forLab(suite: Suite, lab?: LabSettings): Suite {
  const testcases = suite.testcases.filter((each) => applies(each, lab));
  if (testcases.length === 0) {
    const { name, lab: wanted } = suite.testcases[0]!;
    throw new SetupError(
      `${name} is for a lab with ${JSON.stringify(wanted)}, and no chosen testcase is for this one. ` +
        'Choose others, or set "lab" in the config.',
    );
  }
  const others = suite.testcases.filter((each) => !applies(each, lab)).map(({ file }) => file);
  const bundle = suite.bundle && {
    ...suite.bundle,
    sources: new Map([...suite.bundle.sources].filter(([file]) => !others.includes(file))),
  };
  return { ...suite, lab, testcases, bundle };
}

/** The lab's testcases. Where the shipped ones come and go, the total stays the standard lab's. */
export function fitPoints(suite: Suite, lab?: LabSettings): Testcase[] {
  const testcases = suite.testcases.filter((each) => applies(each, lab));
  const total = sumPoints(
    suite.testcases.filter((each) => applies(each)).map(({ points }) => points),
  );
  const isFitted = lab && total > 0 && testcases.some((each) => each.lab && isShipped(suite, each));
  return isFitted ? weigh(testcases, { total }) : testcases;
}

/** The testcases whose saved output is only the standard lab's: nobody has changed it, or the testcase. */
export function needingOutputs(suite: Suite): Testcase[] {
  // A kit has no reference, and its outputs were written for its own lab.
  if (!suite.lab || !hasReference()) return [];
  return suite.testcases.filter((testcase) => {
    const name = `${testcase.name}.out`;
    const saved = textAt(join(suite.folders.expected, name));
    return (
      isShipped(suite, testcase) &&
      (saved === undefined || wasShipped(`${SUITE_FOLDERS.expected}/${name}`, saved))
    );
  });
}

/** True also of an untouched copy, such as `init` writes. */
function isShipped({ bundle }: Suite, { file }: Testcase): boolean {
  const source = bundle?.sources.get(file);
  return source !== undefined && wasShipped(`${SUITE_FOLDERS.testcases}/${file}`, source);
}

/** Shipped by this release or an earlier one, whose course folders keep the suite that they began with. */
function wasShipped(path: string, text: string): boolean {
  const digest = createHash("sha256").update(`${path}\0${text}`).digest("hex");
  return released.some((start) => digest.startsWith(start)) || text === textAt(shippedPath(path));
}

function textAt(path: string): string | undefined {
  return existsSync(path) ? decodeLines(readFileSync(path)) : undefined;
}

import { expect, test } from "vitest";
import { render } from "../../src/report/formats.js";
import { renderStudentPage } from "../../src/report/html/index.js";
import { drawFeedback } from "../../src/report/terminal/feedback.js";
import { makeScreen } from "../../src/report/terminal/style.js";
import { forStudent } from "../../src/results/redact.js";
import { explanationOf, resultsOf, submissionOf, testOf } from "./html-records.js";

const screen = makeScreen(80, false);
const file = "simplefs-ops.c";

function failing(code, what, more = {}) {
  const trail = [1, 2, 3, 4].map((line) => ({ file, line, what: what(line) }));
  const explanation = {
    ...explanationOf("write.size"),
    message: "call 1, write: it went wrong. ".repeat(6),
    hint: "A hint of two rows. ".repeat(6),
    location: { file, line: 2 },
    blame: `it happened at ${file}:2.`,
    trail,
  };
  const text = trail.map(({ line }) => `  ${code(line)}\n`).join("");
  const tests = [testOf("write/a", "failed", { explanation, ...more })];
  return { ...submissionOf("a", tests), files: [{ path: file, text }] };
}

const SHORT = [
  (line) => `if (size > ${line})`,
  (line) => (line === 2 ? "secret happened" : `\`size > ${line}\` was true`),
];

test("each line of a trail has its source and what happened, and the one to blame is marked", () => {
  expect(drawFeedback(failing(...SHORT), screen)).toContain(
    "    1 │ if (size > 1)  ← true\n  > 2 │ if (size > 2)  ← secret happened\n",
  );
});

test("long lines are cut to a row each, so that the closing stays on the screen", () => {
  const long = failing(
    () => "x = y; ".repeat(30),
    () => "a long phrase ".repeat(9),
  );
  const rows = drawFeedback(long, screen).trimEnd().split("\n");
  const closing = rows.slice(rows.findIndex((row) => row.startsWith("Fix this first")));
  expect(closing.length).toBeLessThanOrEqual(21);
  expect(closing.filter((row) => /│ x = y.*← a long/.test(row) && row.length <= 80)).toHaveLength(
    4,
  );
});

test.for(["junit", "tap", "markdown", "gradescope"])("%s has the trail", async (format) => {
  const chunks = await render(format, resultsOf([failing(...SHORT)]), {
    screen,
    audience: "student",
  });
  expect([...chunks].join("")).toContain("secret happened");
});

test("a hidden testcase's trail is not its student's to see", () => {
  const hidden = failing(...SHORT, { hidden: true });
  const pageOf = (submission) => renderStudentPage(resultsOf([submission]), submission);
  expect(pageOf(failing(...SHORT))).toContain("secret happened");
  expect(pageOf(hidden) + drawFeedback(forStudent(hidden), screen)).not.toContain("secret");
});

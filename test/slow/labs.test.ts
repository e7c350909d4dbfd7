// The shipped suite and explore against the fault library, in the labs that differ from the handout.

import { describe, expect, test } from "vitest";
import { loadLibrary } from "../../src/audit/library.js";
import { labOf, settingsOf, SWITCH_NAMES } from "../../src/oracle/lab.js";
import { describeC } from "../support/c.js";
import { grade } from "../support/grade-library.js";
import { configFor, EVERY_LAB } from "../support/labs.js";
import { workspace } from "../support/workspace.js";

const named = (labs) => labs.map((names) => [names.join(" "), names]);
const libraryOf = (names, language = "ts") => loadLibrary(language, labOf(settingsOf(names)));

async function audit(names, ...flags) {
  const { stdout, exitCode } = await workspace(configFor(names)).run([
    "audit",
    "--format",
    "json",
    // The solutions that hang would spend most of the run waiting for the usual limit.
    "--cpu-limit",
    "0.3",
    ...flags,
  ]);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ maxScore: 100, survivors: [], docked: [], unreachedRules: [] });
  expect([...result.outages, ...result.fakes].filter(({ fair }) => !fair)).toEqual([]);
  expect(result.outages).toHaveLength(3 * labOf(settingsOf(names)).operations.length + 1);
  expect(exitCode).toBe(0);
}

describe.each(named([...SWITCH_NAMES.map((name) => [name]), SWITCH_NAMES]))(
  "with %s",
  (_, names) => {
    test("audit finds nothing wrong with the shipped suite", () => audit(names));

    test("explore finds the switches' faults by itself, and nothing in a correct solution", async () => {
      const own = libraryOf(names).filter(({ from }) => from);
      const settings = { lab: settingsOf(names), exploreSeed: 1, exploreCalls: 5000 };
      const results = await grade(own, settings, ["create/new-files"]);
      const misjudged = own.filter(({ rule }, index) => {
        const found = results[index].discoveries.map(({ explanation }) => explanation.rule);
        // Together, two switches may each have a rule that one fault breaks.
        return rule && names.length === 1
          ? !found.includes(rule)
          : Boolean(rule) !== found.length > 0;
      });
      expect(misjudged.map(({ name }) => name)).toEqual([]);
      expect(results.flatMap(({ sweep }, index) => (own[index].rule ? [] : sweep.gaps))).toEqual(
        [],
      );
      for (const name of names) {
        const ofSwitch = own.filter(({ from }) => from === name);
        expect(ofSwitch.filter(({ rule }) => rule).length).toBeGreaterThanOrEqual(6);
        expect(ofSwitch.some(({ rule }) => !rule)).toBe(true);
      }
    });
  },
);

test.each(named(EVERY_LAB.slice(1)))(
  "with %s, every correct solution gets 100",
  async (_, names) => {
    const correct = libraryOf(names).filter(({ rule }) => !rule);
    const results = await grade(correct, { lab: settingsOf(names) });
    expect(results.filter(({ score }) => score !== 100).map(({ id }) => id)).toEqual([]);
  },
);

describeC("in C", () => {
  test("the sweep of the reference is complete with every switch on", async () => {
    const reference = libraryOf(SWITCH_NAMES, "c").filter(({ name }) => name === "reference");
    const settings = { lab: settingsOf(SWITCH_NAMES), exploreSeed: 1, exploreCalls: 0 };
    const [{ discoveries, sweep }] = await grade(reference, settings, ["create/new-files"]);
    expect([discoveries, sweep.gaps]).toEqual([
      [],
      process.platform === "linux" ? [] : [expect.any(String)],
    ]);
  });

  test("audit passes with every switch on", () => audit(SWITCH_NAMES, "--lang", "c"));
});

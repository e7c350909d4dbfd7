// Makes a sanitizer's report end a run, as a crash would, so that it can be shrunk and explained like one.

import type { Finding } from "../../results/record.js";
import { Recorder } from "../recorder.js";
import type { Halt, Program, Run } from "../runtime.js";
import type { CProgram } from "./program.js";
import { readSanitizerReports, REPORT_START } from "./sanitizer.js";

/** `program` is built with the sanitizers. A read past the caller's buffer only goes to `onOverRead`. */
export function haltingOnReports(program: CProgram, onOverRead: (found: Finding) => void): Program {
  const firstReport = async ({ prints }: Run): Promise<{ at: number; halt: Halt } | undefined> => {
    const starts = [...prints.matchAll(REPORT_START)].slice(0, 10).map(({ index }) => index);
    for (const [n, at] of starts.entries()) {
      const [found] = await readSanitizerReports(prints.slice(at, starts[n + 1]), program.built);
      if (!found) continue;
      const { message, location } = found;
      if (found.isOverRead) onOverRead({ message, location });
      else
        return { at, halt: { status: "crashed", message: `was stopped by ${message}`, location } };
    }
    return undefined;
  };

  return {
    async run(script, limits) {
      const run = await program.run(script, limits);
      const report = await firstReport(run);
      if (!report) return run;
      // The script hears the same answers again, up to the call that drew the report.
      const answers = run.steps
        .map(({ answer }) => answer)
        .filter(({ printed }) => printed! <= report.at);
      const recorder = new Recorder();
      recorder.play(script, () => answers[recorder.record.steps.length] ?? report.halt);
      return { ...run, ...recorder.record, prints: "" };
    },
    screen: (...args) => program.screen(...args),
    answerAll: () => Promise.resolve([]),
    locate: (places) => program.locate(places),
    instrumented: () => Promise.resolve(undefined),
    close: () => program.close(),
  };
}

// Small parts that every page uses.

import type { VNode } from "preact";
import type { SourceLocation, TestResult } from "../../results/record.js";

export type Verdict = TestResult["status"];

/** Each verdict has a sign of its own, so that none is told by colour alone. */
export const VERDICTS: Record<Verdict, { sign: string; word: string }> = {
  passed: { sign: "✓", word: "passed" },
  failed: { sign: "✕", word: "failed" },
  crashed: { sign: "C", word: "crashed" },
  timeout: { sign: "T", word: "timed out" },
  limit: { sign: "L", word: "over a limit" },
  skipped: { sign: "–", word: "skipped" },
  error: { sign: "?", word: "grader error" },
};

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

export function VerdictLabel({ verdict }: { verdict: Verdict }): VNode {
  return (
    <span class="verdict">
      <span class={`sign ${verdict}`} aria-hidden="true">
        {VERDICTS[verdict].sign}
      </span>
      {VERDICTS[verdict].word}
    </span>
  );
}

/** SVG, because the pages' security policy allows no style attributes. */
export function Bar({ value, max }: { value: number; max: number }): VNode {
  return (
    <svg class="bar" aria-hidden="true">
      <rect width={`${max > 0 ? Math.max(0, (100 * value) / max).toFixed(1) : 0}%`} height="100%" />
    </svg>
  );
}

export function Place({ location }: { location?: SourceLocation }): VNode | null {
  if (!location) return null;
  return (
    <code class="place">
      {location.file}:{location.line}
    </code>
  );
}

/** Terms and their values. Those without a value are left out. */
export function Facts({ facts }: { facts: Record<string, string | undefined> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(facts).map(
        ([term, value]) =>
          value !== undefined && (
            <div>
              <dt>{term}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** The large figures beside a page's heading. */
export function Totals({ totals }: { totals: Record<string, string | number> }): VNode {
  return (
    <dl class="figures">
      {Object.entries(totals).map(([term, value]) => (
        <div>
          <dt>{term}</dt>
          <dd>{value.toLocaleString("en")}</dd>
        </div>
      ))}
    </dl>
  );
}

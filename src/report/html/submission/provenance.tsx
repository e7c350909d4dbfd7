import type { VNode } from "preact";
import type { RecordHeader } from "../../../results/conditions.js";
import { describeLab } from "../../../results/summary.js";
import { Facts } from "../widgets.js";

export function Provenance(props: {
  run: RecordHeader;
  more: Record<string, string | undefined>;
}): VNode {
  const { tool, lab, suite, limits, compiler } = props.run;
  return (
    <section class="provenance">
      <h2>How this was graded</h2>
      <Facts
        facts={{
          Grader: `${tool.name} ${tool.version}`,
          "Lab variant": lab && describeLab(lab),
          "Limits for a testcase":
            `${limits.cpuSeconds} s of CPU time, ${limits.memoryMegabytes} MB of memory, ` +
            `${limits.outputKilobytes} KB of prints`,
          Comparison: suite.ignoreWhitespace ? "ignores white space" : "exact",
          Compiler: compiler,
          "Suite SHA-256": suite.hash,
          ...props.more,
        }}
      />
    </section>
  );
}

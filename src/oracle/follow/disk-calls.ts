// Where a call cannot be followed by its statements, the graded program still logs its disk calls.

import type { SourceLocation } from "../../results/record.js";
import { parseLog, traceEach } from "../../runtime/trace.js";
import type { BuiltSolution, Failure } from "../pinpoint.js";
import { strayCall } from "./finding.js";
import { type Lines, listOf } from "./follow.js";
import { History, type LoggedCall } from "./history.js";
import { subjectOf } from "./trail.js";

export async function byDiskCalls(
  failures: Failure[],
  { program, limits }: BuiltSolution,
): Promise<Map<Failure, Lines>> {
  const traced = failures.filter(
    ({ inFull, violation: { difference } }) =>
      inFull || difference!.where || difference!.aspect === "data",
  );
  const wanted = traced.map(({ run, violation, isSecret = false }) => ({
    steps: run.steps.slice(0, violation.index + 1),
    isSecret,
  }));
  const answers = await traceEach(program, wanted, limits).catch(() => []);
  const histories = answers.map((answer) => new History(parseLog(answer?.log ?? ""), []));
  // All places are looked up together, since in C each look-up starts a process.
  const places = [
    ...new Set(histories.flatMap(({ diskCalls }) => diskCalls.map(({ place }) => place))),
  ];
  const locations = await program.locate(places).catch(() => []);
  const locate = ({ place }: LoggedCall): SourceLocation | undefined =>
    locations[places.indexOf(place)];
  return new Map(
    histories.map((history, at) => {
      const failure = traced[at]!;
      const blamed = blamedIn(history, failure);
      const location = blamed && locate(blamed);
      const diskCalls = failure.inFull ? listOf(history, locate, blamed) : undefined;
      return [
        failure,
        { location, blame: location && describe(blamed, location, failure), diskCalls },
      ];
    }),
  );
}

/** The last call to change the wrong bytes, or else the last that wrote them back as they were. */
function blamedIn(history: History, { run, violation }: Failure): LoggedCall | undefined {
  const { call, difference, index } = violation;
  const stray = strayCall(history, violation, run.steps[index]!.answer);
  const where = difference?.where;
  if (!where) return stray;
  const times = where.bytes.flatMap((address) =>
    history.storesTo({ address, length: 1 }).map(({ time }) => time),
  );
  const wroteThere = ({ name, number }: LoggedCall): boolean =>
    where.part !== "mark" && name === `write${where.table}` && number === where.number;
  // If a block's mark is as it was, then a pointer to it came or went. In delete, that is meant.
  const movedPointer = ({ name }: LoggedCall): boolean =>
    where.part === "mark" &&
    where.table === "DataBlock" &&
    name === "writeInode" &&
    call.op !== "delete";
  const { diskCalls } = history;
  return (
    diskCalls.findLast(({ time }) => times.includes(time)) ??
    diskCalls.findLast(wroteThere) ??
    diskCalls.findLast(movedPointer) ??
    stray
  );
}

function describe(
  blamed: LoggedCall,
  { file, line }: SourceLocation,
  { violation }: Failure,
): string {
  const { name, number } = blamed;
  const [subject, at] = [subjectOf(blamed), `at ${file}:${line}`];
  if (name.startsWith("alloc")) return `${subject} was allocated ${at} and never freed.`;
  if (name === `${violation.call.op}DataBlock` && number !== violation.difference?.where?.number) {
    return `${subject}, which is not this file's, was ${name.startsWith("read") ? "read" : "written"} ${at}.`;
  }
  return `${subject} was ${name.startsWith("free") ? "freed" : "written"} ${at}.`;
}

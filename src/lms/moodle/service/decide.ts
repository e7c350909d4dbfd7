// Whether one student's result is sent, given what the site holds for them.

import { isUnmarked } from "../../../results/marks.js";
import type { SubmissionResult } from "../../../results/record.js";
import { decided } from "../../../results/steps.js";
import { gradeOf, weWrote } from "../../fill.js";
import type { Remark } from "../../remarks.js";
import { statedShare } from "../comment.js";
import { type Assignment, hasWork, versionOf } from "./assignment.js";
import type { Journal } from "./journal.js";
import { sha256 } from "./manifest.js";
import { RELEASED, type Standing } from "./standing.js";
import { rewrite, type Rewritten } from "./stored-comment.js";

/** The workflow's state "Marking completed", which students do not see. */
const MARKED = "readyforreview";

export interface Rules {
  assignment: Assignment & { maximum: number };
  journal: Journal;
  renderPage: (submission: SubmissionResult) => string;
  includeUnmarked?: boolean;
  release?: boolean;
}

/** All that is to be saved for one student. */
export interface Change {
  grade: number;
  comment: Rewritten;
  page: string;
  /** Changes with the hand-in and the page. */
  digest: string;
  /** Empty if there is no marking workflow. */
  state: string;
  /** What the site held when this was decided. */
  standing: Standing;
}

export interface LeftAlone {
  remark: Remark;
  detail?: string;
}

export function decide(
  userId: number,
  standing: Standing,
  result: SubmissionResult | undefined,
  { assignment, journal, renderPage, includeUnmarked, release }: Rules,
): Change | LeftAlone {
  const { submission, state, latest, previous } = standing;
  const isReopened = submission?.status === "reopened";
  if (!result)
    return { remark: hasWork(submission) ? "changed" : isReopened ? "reopened" : "noSubmission" };
  const { maximum, takesComments } = assignment;
  const grade = gradeOf(result, assignment);
  if (grade === undefined) return { remark: "noGrade" };

  // An empty attempt shows the grade of the one before, which may be what opened it.
  const shown = isReopened && latest.grade === undefined ? (previous ?? latest) : latest;
  const sent = journal.behind(userId, shown);
  const share = statedShare(shown.comment.text);
  const isOurs =
    share === undefined
      ? sent !== undefined
      : weWrote({ statedShare: share, maximum, grade: String(shown.grade) }, []);
  const isSame = shown.grade === grade;
  const detail = isSame || shown.grade === undefined ? "" : ` has ${shown.grade}, not ${grade}`;
  if (shown.grade !== undefined && !isOurs) return { remark: "byHand", detail };
  const comment = rewrite(shown.comment, result, { grade, maximum });
  const page = renderPage(result);
  const digest = sha256(`${result.student?.pulled?.version}${page}`).slice(0, 16);
  const isCommentThere = comment.wasCurrent || shown.isPartial || !takesComments;
  const isThere = isSame && isCommentThere && (sent?.digest ?? digest) === digest;

  const obstacle = staleness(result, submission);
  if (isSame && isCommentThere && shown !== latest) return { remark: "upToDate" };
  if (obstacle) return { remark: obstacle, detail: obstacle === "reopened" ? detail : "" };
  const wanted = stateAfter(state, release);
  if (isThere && (!release || wanted === (state ?? ""))) return { remark: "upToDate" };
  if (latest.isPartial && journal.untouched(userId, latest)?.isShared !== false)
    return { remark: "unseen" };
  // The teacher may have taken our words out on purpose.
  if (isSame && share === undefined && comment.hasTeachersWords) return { remark: "commented" };
  if (isUnmarked(result) && !includeUnmarked) return { remark: "unmarked" };
  const own = shown === latest ? comment : rewrite(latest.comment, result, { grade, maximum });
  return { grade, comment: own, page, digest, state: wanted, standing };
}

/** Why the result is not of the attempt that the site has now, if it is not. */
function staleness(
  { student, source, adjustments }: SubmissionResult,
  submission: Standing["submission"],
): Remark | undefined {
  const pulled = student?.pulled;
  if (!pulled) return hasWork(submission) ? "changed" : undefined;
  if (source !== pulled.source) return "notPulled";
  const isPulled = pulled.version === versionOf(submission);
  if (hasWork(submission)) return isPulled ? undefined : "changed";
  const isSet = decided(adjustments, "set") !== undefined;
  if (submission?.status !== "reopened") return isSet ? undefined : "noSubmission";
  return isSet && isPulled ? undefined : "reopened";
}

function stateAfter(state: string | undefined, release?: boolean): string {
  if (state === undefined) return "";
  if (release) return RELEASED;
  return ["", "notmarked"].includes(state) ? MARKED : state;
}

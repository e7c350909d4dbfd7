// What the site holds for one student at this moment.

import { GRADEBOOK, GRADES, type Plugins, type SiteGrade } from "./answers.js";
import { type SiteSubmission, STATUS } from "./answers.js";
import { type Assignment, filesIn } from "./assignment.js";
import type { Connection, SiteFile } from "./connection.js";
import { Denied, Refused } from "./failures.js";
import { NO_COMMENT, type StoredComment } from "./stored-comment.js";

export const RELEASED = "released";
/** A save gets its time a moment before others can read it. */
const OVERLAP_SECONDS = 2;

export interface Standing {
  /** Their latest attempt, or their group's. */
  submission?: SiteSubmission;
  /** Their state in the marking workflow, if the assignment has one. */
  state?: string;
  latest: Feedback;
  /** Of the last attempt before that one which has a grade. */
  previous?: Feedback;
}

export interface Feedback {
  attempt: number;
  /** Absent if there is none. */
  grade?: number;
  /** When somebody last saved it, if anyone has. */
  savedAt?: number;
  comment: StoredComment;
  files: SiteFile[];
  /** There may be more than this. Moodle shows a workflow's comments and files only once released. */
  isPartial?: boolean;
}

export class StandingReader {
  /** Set once the site has refused to show its gradebook. */
  isBlindToLocks = false;

  private readonly grades = new Map<number, SiteGrade>();
  private newestGrade = 0;

  constructor(
    private readonly site: Connection,
    private readonly assignment: Assignment,
  ) {}

  async read(userid: number): Promise<Standing> {
    const { id, hasGroups, hasWorkflow } = this.assignment;
    const status = await this.site.read(
      "mod_assign_get_submission_status",
      { assignid: id, userid },
      STATUS,
    );
    const { submission: own, teamsubmission, gradingstatus } = status.lastattempt ?? {};
    const submission = hasGroups ? teamsubmission : own;
    const attempt = submission?.attemptnumber ?? 0;

    // The status leaves out a grade that has neither reached the gradebook nor a comment to show.
    const mayHideGrade = !status.feedback && gradingstatus !== "notgraded";
    const record = mayHideGrade ? await this.listedGrade(userid) : status.feedback?.grade;
    const latest = feedbackOf(attempt, record, status.feedback?.plugins, submission);
    // That list in turn leaves out a member who has no entry of their own for the group's attempt.
    const isUnlisted =
      hasGroups && own?.attemptnumber !== attempt && submission?.status === "submitted";
    if (mayHideGrade && gradingstatus === "graded") latest.isPartial = latest.grade === undefined;
    else if (mayHideGrade && hasWorkflow && gradingstatus !== RELEASED) {
      latest.isPartial = latest.savedAt !== undefined || isUnlisted;
    }
    const earlier = status.previousattempts
      .map((each) => feedbackOf(each.attemptnumber, each.grade, each.feedbackplugins))
      .sort((a, b) => b.attempt - a.attempt);
    return {
      submission,
      state: hasWorkflow ? (gradingstatus ?? "") : undefined,
      latest,
      previous: earlier.find(({ grade }) => grade !== undefined),
    };
  }

  /** Moodle ignores a grade that is locked or overridden in the gradebook, but saves its comment. */
  async isLocked(userid: number): Promise<boolean> {
    if (this.isBlindToLocks) return false;
    const { id, courseId } = this.assignment;
    try {
      const parameters = { courseid: courseId, userid };
      const { usergrades } = await this.site.read(
        "gradereport_user_get_grade_items",
        parameters,
        GRADEBOOK,
      );
      return usergrades
        .flatMap(({ gradeitems }) => gradeitems)
        .filter(
          (item) => item.itemmodule === "assign" && item.iteminstance === id && !item.itemnumber,
        )
        .some((item) => item.locked || item.gradeislocked || item.gradeisoverridden);
    } catch (error) {
      if (!(error instanceof Refused || error instanceof Denied)) throw error;
      this.isBlindToLocks = true;
      return false;
    }
  }

  /** Moodle lists only the whole class's grades, so each call asks for those that have changed. */
  private async listedGrade(userid: number): Promise<SiteGrade | undefined> {
    const since = Math.max(0, this.newestGrade - OVERLAP_SECONDS);
    const parameters = { "assignmentids[0]": this.assignment.id, since };
    const { assignments } = await this.site.read("mod_assign_get_grades", parameters, GRADES);
    const fresh = assignments.flatMap(({ grades }) => grades);
    for (const grade of fresh) {
      const known = this.grades.get(grade.userid)?.timemodified ?? 0;
      if (grade.timemodified >= known) this.grades.set(grade.userid, grade);
      this.newestGrade = Math.max(this.newestGrade, grade.timemodified);
    }
    return fresh.findLast((grade) => grade.userid === userid) ?? this.grades.get(userid);
  }
}

function feedbackOf(
  attempt: number,
  found: SiteGrade | undefined,
  plugins: Plugins = [],
  submission?: SiteSubmission,
): Feedback {
  if (found?.attemptnumber !== attempt) return { attempt, comment: NO_COMMENT, files: [] };
  const number = Number(found.grade || NaN);
  const grade = number >= 0 ? number : undefined;
  // Just looking at a student makes an empty record, which has no grader and the hand-in's time.
  const isSaved =
    grade !== undefined ||
    (found.grader ?? 0) > 0 ||
    found.timemodified > (submission?.timemodified ?? 0);
  const [field] = plugins.find(({ type }) => type === "comments")?.editorfields ?? [];
  return {
    attempt,
    grade,
    savedAt: isSaved ? found.timemodified : undefined,
    comment: field?.text ? { text: field.text, format: field.format } : NO_COMMENT,
    files: filesIn(plugins),
  };
}

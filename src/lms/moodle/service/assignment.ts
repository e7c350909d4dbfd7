// An assignment as the site has it now: its settings, who hands in together, and what they sent.

import { createHash } from "node:crypto";
import { SetupError } from "../../../common/errors.js";
import { groupBy } from "../../../common/group-by.js";
import { printableLine } from "../../../common/printable.js";
import { ASSIGNMENTS, DUE_DATE, FLAGS, ID_NUMBERS, MODULE, PARTICIPANTS } from "./answers.js";
import type { Participant, Plugins, SiteSubmission } from "./answers.js";
import type { Connection, SiteFile } from "./connection.js";

export interface Assignment {
  id: number;
  courseId: number;
  name: string;
  /** Absent unless it is graded by points, with no rubric or marking guide. */
  maximum?: number;
  hasGroups: boolean;
  hasWorkflow: boolean;
  isAnonymous: boolean;
  /** Saving a grade may open a new attempt. */
  reopensByItself: boolean;
  takesComments: boolean;
  takesPages: boolean;
  authors: Author[];
}

/** A student, or in a group assignment a group: whoever has one submission. */
export interface Author {
  siteId: string;
  name: string;
  /** The id in the record, unless it is left to the name of the upload. */
  id?: string;
  members: Member[];
}

export interface Member {
  userId: number;
  /** How messages name them. */
  label: string;
  /** What an adjustment may call them, the label included. */
  ids: string[];
  /** In seconds since 1970, or 0 if they have none. */
  extension: number;
}

/** Moodle puts everyone who is in no group, or in several, into this one. */
export const DEFAULT_GROUP = "group-0";

export async function readAssignment(site: Connection): Promise<Assignment> {
  const cmid = site.address.moduleId;
  const { cm } = await site.read("core_course_get_course_module", { cmid }, MODULE);
  const { courses } = await site.read(
    "mod_assign_get_assignments",
    { "courseids[0]": cm.course, includenotenrolledcourses: 1 },
    ASSIGNMENTS,
  );
  const found = courses.flatMap((each) => each.assignments).find(({ id }) => id === cm.instance);
  if (!found || cm.modname !== "assign") {
    throw new SetupError(
      `${site.address.page} is not an assignment that this account can see. Check the address.`,
    );
  }
  const takes = (type: string): boolean =>
    found.configs.some(
      ({ subtype, plugin, name, value }) =>
        subtype === "assignfeedback" && plugin === type && name === "enabled" && value === "1",
    );
  const hasPoints = found.grade > 0 && !cm.advancedgrading.some(({ method }) => method);
  const settings = {
    id: found.id,
    courseId: cm.course,
    name: printableLine(found.name),
    maximum: hasPoints ? found.grade : undefined,
    hasGroups: found.teamsubmission > 0,
    hasWorkflow: found.markingworkflow > 0,
    isAnonymous: found.blindmarking > 0 && found.revealidentities === 0,
    reopensByItself:
      found.maxattempts !== 1 &&
      (found.attemptreopenmethod === "automatic" ||
        (found.attemptreopenmethod === "untilpass" && /[1-9]/.test(cm.gradepass ?? "1"))),
    takesComments: takes("comments"),
    takesPages: takes("file"),
  };
  return { ...settings, authors: await readAuthors(site, settings) };
}

async function readAuthors(
  site: Connection,
  { id, courseId, hasGroups, isAnonymous }: Omit<Assignment, "authors">,
): Promise<Author[]> {
  const participants = await site.read(
    "mod_assign_list_participants",
    { assignid: id, groupid: 0, filter: "", includeenrolments: 0 },
    PARTICIPANTS,
  );
  if (participants.length === 0) {
    throw new SetupError(
      "Moodle lists no students for this assignment. If it has some, use the account of a " +
        "teacher who can see all groups.",
    );
  }
  if (!isAnonymous && !participants.some(({ idnumber }) => idnumber)) {
    const numbers = await idNumbersInGradebook(site, courseId);
    for (const person of participants) person.idnumber = numbers.get(person.id);
  }
  const flags = await site.read("mod_assign_get_user_flags", { "assignmentids[0]": id }, FLAGS);
  const extensions = new Map(
    flags.assignments.flatMap(({ userflags }) =>
      userflags.map((each) => [each.userid, each.extensionduedate] as const),
    ),
  );
  // The site words an anonymous name in the teacher's language, and ids must not depend on that.
  const nameOf = ({ fullname, recordid }: Participant): string =>
    isAnonymous && recordid && recordid > 0 ? `Participant ${recordid}` : printableLine(fullname);
  const memberOf = (person: Participant): Member => {
    const ids = [person.idnumber, person.username, person.email].flatMap((each) =>
      each?.trim() ? printableLine(each.trim()) : [],
    );
    const label = isAnonymous ? nameOf(person) : `${nameOf(person)} (${ids[0] ?? person.id})`;
    const extension = extensions.get(person.id) ?? 0;
    return { userId: person.id, label, ids: [...ids, label], extension };
  };
  const bySiteId = groupBy(participants, (person) =>
    siteIdOf(hasGroups, person.id, person.groupid),
  );
  return [...bySiteId].map(([siteId, people]): Author => {
    const first = people[0]!;
    const members = people.map(memberOf);
    if (hasGroups) {
      const name = printableLine(first.groupname ?? (first.groupid ? siteId : "Default group"));
      return { siteId, name, id: name, members };
    }
    const name = nameOf(first);
    const number = printableLine(first.idnumber?.trim() ?? "");
    return { siteId, name, id: isAnonymous ? name : number || undefined, members };
  });
}

/** By default Moodle gives a teacher ID numbers only with the gradebook. We can do without them. */
async function idNumbersInGradebook(
  site: Connection,
  courseid: number,
): Promise<Map<number, Participant["idnumber"]>> {
  try {
    const { usergrades } = await site.read(
      "gradereport_user_get_grade_items",
      { courseid },
      ID_NUMBERS,
    );
    return new Map(usergrades.map(({ userid, useridnumber }) => [userid, useridnumber]));
  } catch (error) {
    if (error instanceof SetupError) return new Map();
    throw error;
  }
}

export function siteIdOf(hasGroups: boolean, userId: number, groupId?: number | null): string {
  return hasGroups ? `group-${groupId ?? 0}` : `user-${userId}`;
}

export function filesIn(plugins: Plugins): SiteFile[] {
  const areas = plugins.find(({ type }) => type === "file")?.fileareas ?? [];
  return areas.flatMap(({ files }) => files);
}

/** A submitted attempt counts even with no file, since it may hold text or a link. */
export function hasWork(
  submission: SiteSubmission | undefined,
): submission is SiteSubmission & { status: "draft" | "submitted" } {
  if (submission?.status === "draft") return filesIn(submission.plugins).length > 0;
  return submission?.status === "submitted";
}

/** It changes whenever a student hands in again, or a new attempt opens. */
export function versionOf(submission: SiteSubmission | undefined): string {
  const work = hasWork(submission) && [
    submission.timemodified,
    ...filesIn(submission.plugins)
      .map((file) =>
        JSON.stringify([file.filepath, file.filename, file.filesize, file.timemodified]),
      )
      .sort(),
  ];
  const state = JSON.stringify([submission?.attemptnumber ?? 0, work]);
  return createHash("sha256").update(state).digest("hex").slice(0, 16);
}

/** By each member's own due date. A group is as late as its least late member. */
export async function secondsLate(
  site: Connection,
  assignment: Assignment,
  { members }: Author,
  handedIn: number,
): Promise<number> {
  let least = Infinity;
  for (const { userId, extension } of members) {
    const parameters = { assignid: assignment.id, userid: userId, embeduser: 0 };
    const due =
      extension || (await site.read("mod_assign_get_participant", parameters, DUE_DATE)).duedate;
    if (due === 0 || handedIn <= due) return 0;
    least = Math.min(least, handedIn - due);
  }
  return least;
}

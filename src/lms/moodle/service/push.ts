// Sends a record's grades to the site. Each student is read just before their save, and again after.

import { SetupError } from "../../../common/errors.js";
import { groupBy } from "../../../common/group-by.js";
import { inLanes } from "../../../common/lanes.js";
import type { Results, SubmissionResult } from "../../../results/record.js";
import type { Remark } from "../../remarks.js";
import { type Address, parseAddress } from "./address.js";
import { type Author, DEFAULT_GROUP, hasWork, type Member, secondsLate } from "./assignment.js";
import { type Connection, REQUESTS_AT_ONCE, retrying } from "./connection.js";
import { type Change, decide, type LeftAlone, type Rules } from "./decide.js";
import { Refused } from "./failures.js";
import type { Sent } from "./journal.js";
import { isShared, save, uploadFiles } from "./send.js";
import { StandingReader } from "./standing.js";

export interface PushOptions extends Rules {
  /** Without it, the site is only read. */
  write: boolean;
  onProgress: (done: number) => void;
}

/** A student whose result was sent, or would be. */
export interface Update {
  label: string;
  before?: number;
  after: number;
  state: string;
}

/** The assignment that the results were pulled from. */
export function addressIn({ submissions }: Results, path: string): Address {
  const [only, ...others] = new Set(
    submissions.flatMap(({ student }) => student?.pulled?.address ?? []),
  );
  if (only === undefined) {
    throw new SetupError(
      `No result in ${path} is of a pulled submission. Run "pull", and grade the folder that it makes.`,
    );
  }
  if (others.length === 0) return parseAddress(only);
  throw new SetupError(
    `${path} has results from both ${only} and ${others[0]}. Grade each into a folder of its own.`,
  );
}

/** Its lists fill as it goes, so they also say what was done before a failure. */
export class Push {
  readonly updates: Update[] = [];
  readonly remarks: [Remark, string][] = [];
  /** Each is what went wrong, and for whom. */
  readonly problems: [cause: string, label: string][] = [];
  readonly standings: StandingReader;

  private readonly resultOf: Map<Member, SubmissionResult>;

  constructor(
    private readonly site: Connection,
    results: Results,
    private readonly options: PushOptions,
  ) {
    this.standings = new StandingReader(site, options.assignment);
    this.resultOf = joinResults(options.assignment.authors, results);
    const placed = new Set(this.resultOf.values());
    for (const each of results.submissions)
      if (!placed.has(each)) this.remarks.push(["notOnSite", each.id]);
  }

  async run(): Promise<void> {
    const { assignment, onProgress } = this.options;
    let done = 0;
    await inLanes(assignment.authors, REQUESTS_AT_ONCE, async (author) => {
      // The first member's save would open a new attempt, so such a group is saved in one call.
      const batches = assignment.reopensByItself
        ? [author.members]
        : author.members.map((each) => [each]);
      for (const members of batches) {
        await this.settle(author, members).catch((error: unknown) => {
          if (!(error instanceof Refused)) throw error;
          for (const { label } of members) this.problems.push([error.message, label]);
        });
      }
      onProgress(++done);
    });
  }

  /** After an interruption it starts again from reading, since the save may have been made. */
  private async settle(author: Author, members: Member[]): Promise<void> {
    let sending: { change: Change; sentAt: number } | undefined;
    const plans = await retrying(async () => {
      const plans = await this.plan(author, members);
      const [change] = plans;
      if (!this.options.write || "remark" in change!) return plans;
      const { takesPages } = this.options.assignment;
      const area = takesPages ? await uploadFiles(this.site, change!) : undefined;
      sending = { change: change!, sentAt: this.site.now() };
      for (const member of members) this.options.journal.add(sentTo(member, sending));
      const target = { userId: members[0]!.userId, area, forGroup: members.length > 1 };
      await save(this.site, this.options.assignment, change!, target);
      return plans;
    });
    for (const [at, member] of members.entries()) {
      const plan = plans[at]!;
      const wasSaved = sending && (!("remark" in plan) || plan.remark === "upToDate");
      const outcome = wasSaved ? sending!.change : plan;
      if ("remark" in outcome) {
        this.remarks.push([outcome.remark, member.label + (outcome.detail ?? "")]);
      } else if (!wasSaved || (await this.readBack(member, sending!))) {
        this.noteUpdate(author, member, "remark" in plan ? outcome : plan);
      }
    }
  }

  /** Either all of `members` get one change, or none gets any. */
  private async plan(author: Author, members: Member[]): Promise<(Change | LeftAlone)[]> {
    const plans: (Change | LeftAlone)[] = [];
    for (const member of members) plans.push(await this.planFor(author, member));
    const [first] = plans;
    const isAlike = (plan: Change | LeftAlone): boolean =>
      !("remark" in plan || "remark" in first!) &&
      !isShared(plan) &&
      plan.digest === first!.digest &&
      plan.state === first!.state;
    if (plans.length === 1 || plans.every(isAlike)) return plans;
    return plans.map((plan) => ("remark" in plan ? plan : { remark: "unevenGroup" }));
  }

  private async planFor(author: Author, member: Member): Promise<Change | LeftAlone> {
    const result = this.resultOf.get(member);
    const standing = await this.standings.read(member.userId);
    const plan = decide(member.userId, standing, result, this.options);
    if ("remark" in plan) return plan;
    if (await this.standings.isLocked(member.userId)) return { remark: "locked" };
    const { submission } = standing;
    if (result!.late?.exact && hasWork(submission)) {
      const seconds = await secondsLate(
        this.site,
        this.options.assignment,
        author,
        submission.timemodified,
      );
      if (seconds !== result!.late.seconds) return { remark: "extended" };
    }
    return plan;
  }

  /** Moodle answers a save that it ignored just as it answers one that it made. */
  private async readBack(
    member: Member,
    sending: { change: Change; sentAt: number },
  ): Promise<boolean> {
    const { grade, held, state } = sending.change;
    const standing = await this.standings.read(member.userId);
    const saved = [standing.latest, standing.previous].find(
      (each) => each?.attempt === held.attempt,
    );
    let problem: string | undefined;
    if (saved?.grade !== grade)
      problem = `${member.label} has ${saved?.grade ?? "no grade"}, not ${grade}`;
    else if ((standing.state ?? "") !== state)
      problem = `${member.label} is ${standing.state}, not ${state}`;
    else this.options.journal.add({ ...sentTo(member, sending), savedAt: saved.savedAt });
    if (problem) this.problems.push([NOT_KEPT, problem]);
    return problem === undefined;
  }

  private noteUpdate(
    { siteId, members }: Author,
    member: Member,
    { grade, held, state }: Change,
  ): void {
    this.updates.push({ label: member.label, before: held.grade, after: grade, state });
    if (siteId === DEFAULT_GROUP && members.length > 1)
      this.remarks.push(["defaultGroup", member.label]);
  }
}

const NOT_KEPT =
  "Moodle took the save, but then showed something else. Look whether the grade is locked or " +
  "overridden in the gradebook, or whether someone was grading at the same time.";

function sentTo({ userId }: Member, { change, sentAt }: { change: Change; sentAt: number }): Sent {
  const { grade, digest, held } = change;
  return { userId, attempt: held.attempt, grade, digest, isShared: isShared(change), sentAt };
}

/** A student who uploaded nothing has a result only under what an adjustment calls them. */
function joinResults(
  authors: Author[],
  { submissions, noUpload }: Results,
): Map<Member, SubmissionResult> {
  const bySiteId = new Map(
    submissions.map((each) => [each.student?.pulled && each.student.siteId, each]),
  );
  const joined = new Map<Member, SubmissionResult>();
  const named = authors.flatMap(({ members }) =>
    members.flatMap((member) => [...new Set(member.ids)].map((id) => ({ id, member }))),
  );
  const byId = groupBy(named, ({ id }) => id);
  for (const result of submissions) {
    const [only, ...others] = (noUpload?.includes(result.id) && byId.get(result.id)) || [];
    if (only && others.length === 0) joined.set(only.member, result);
  }
  for (const { siteId, members } of authors) {
    const result = bySiteId.get(siteId);
    if (result) for (const member of members) joined.set(member, result);
  }
  return joined;
}

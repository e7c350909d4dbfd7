// Sends a record's grades to the site. Each student is read just before their save, and again after.

import { isDeepStrictEqual } from "node:util";
import { inLanes } from "../../../common/lanes.js";
import type { Results, SubmissionResult } from "../../../results/record.js";
import type { Remark } from "../../remarks.js";
import { type Author, DEFAULT_GROUP, hasWork, type Member, secondsLate } from "./assignment.js";
import { type Connection, REQUESTS_AT_ONCE, retrying } from "./connection.js";
import { type Change, decide, type LeftAlone, type Rules } from "./decide.js";
import { Interrupted, Refused } from "./failures.js";
import { joinResults } from "./join.js";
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

/** A save that was sent, and may or may not have been made. */
interface Attempted {
  change: Change;
  sentAt: number;
}

const isChange = (plan: Change | LeftAlone): plan is Change => !("remark" in plan);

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
    const tried = new Map<Member, Attempted>();
    const plans = await retrying(async () => {
      const plans = await this.plan(author, members);
      if (this.options.write && plans.every(isChange)) await this.send(members, plans, tried);
      return plans;
    });
    for (const [at, member] of members.entries()) {
      const plan = plans[at]!;
      const attempted = tried.get(member);
      if (attempted && (isChange(plan) || plan.remark === "upToDate")) {
        if (await this.readBack(member, attempted))
          this.noteUpdate(author, member, attempted.change);
      } else if (isChange(plan)) this.noteUpdate(author, member, plan);
      else this.remarks.push([plan.remark, member.label + (plan.detail ?? "")]);
    }
  }

  /** `changes` are alike, and in the order of `members`. */
  private async send(
    members: Member[],
    changes: Change[],
    tried: Map<Member, Attempted>,
  ): Promise<void> {
    const { assignment, journal } = this.options;
    const area = assignment.takesPages ? await uploadFiles(this.site, changes[0]!) : undefined;
    // Uploading takes time, in which a colleague may have saved, or the student handed in.
    for (const [at, { userId, label }] of members.entries()) {
      if (!isDeepStrictEqual(await this.standings.read(userId), changes[at]!.standing)) {
        throw new Interrupted(`${label} keeps changing on the site. Push again later.`);
      }
    }
    for (const [at, member] of members.entries()) {
      tried.set(member, { change: changes[at]!, sentAt: this.site.now() });
      journal.add(sentTo(member, tried.get(member)!));
    }
    const target = { userId: members[0]!.userId, area, forGroup: members.length > 1 };
    await save(this.site, assignment, changes[0]!, target);
  }

  /** Either all of `members` get one change, or none gets any. */
  private async plan(author: Author, members: Member[]): Promise<(Change | LeftAlone)[]> {
    const plans: (Change | LeftAlone)[] = [];
    for (const member of members) plans.push(await this.planFor(author, member));
    const [first] = plans;
    const isAlike = (plan: Change | LeftAlone): boolean =>
      isChange(plan) &&
      isChange(first!) &&
      !isShared(plan) &&
      plan.digest === first.digest &&
      plan.state === first.state;
    if (plans.length === 1 || plans.every(isAlike)) return plans;
    return plans.map((plan) => (isChange(plan) ? { remark: "unevenGroup" } : plan));
  }

  private async planFor(author: Author, member: Member): Promise<Change | LeftAlone> {
    const result = this.resultOf.get(member);
    const standing = await this.standings.read(member.userId);
    const plan = decide(member.userId, standing, result, this.options);
    if (!isChange(plan)) return plan;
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
  private async readBack(member: Member, sending: Attempted): Promise<boolean> {
    const { grade, state } = sending.change;
    const held = sending.change.standing.latest;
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
    { grade, standing, state }: Change,
  ): void {
    this.updates.push({ label: member.label, before: standing.latest.grade, after: grade, state });
    if (siteId === DEFAULT_GROUP && members.length > 1)
      this.remarks.push(["defaultGroup", member.label]);
  }
}

const NOT_KEPT =
  "Moodle took the save, but then showed something else. Look whether the grade is locked or " +
  "overridden in the gradebook, or whether someone was grading at the same time.";

function sentTo({ userId }: Member, { change, sentAt }: Attempted): Sent {
  const { grade, digest, standing } = change;
  return {
    userId,
    attempt: standing.latest.attempt,
    grade,
    digest,
    isShared: isShared(change),
    sentAt,
  };
}

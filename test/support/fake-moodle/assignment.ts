// One Moodle assignment in memory, with the rules by which Moodle 4.5 saves work and grades.
// A student is { id, idnumber, name, group, due, extension, state, lock }.

export const TEACHER = 3;

export class FakeAssignment {
  /** In seconds. It moves with each change, so that no two have one time. */
  clock = 1_800_000_000;
  /** By user, or by group, the attempts so far. */
  attempts = new Map();
  /** By "user/attempt". */
  grades = new Map();
  gradebook = new Map();

  constructor(students, settings = {}) {
    this.students = students.map((each) => ({
      idnumber: String(21_000_000 + each.id),
      name: `Example Student ${each.id}`,
      ...each,
    }));
    this.settings = {
      grade: 25,
      duedate: 0,
      teamsubmission: 0,
      blindmarking: 0,
      revealidentities: 0,
      markingworkflow: 0,
      attemptreopenmethod: "untilpass",
      maxattempts: 1,
      ...settings,
    };
  }

  student = (id) => this.students.find((each) => each.id === Number(id));
  isBlind = () => this.settings.blindmarking && !this.settings.revealidentities;
  ownerOf = (id) => (this.settings.teamsubmission ? (this.student(id).group ?? 0) : Number(id));
  isHidden = (id) => this.settings.markingworkflow && this.student(id).state !== "released";
  latest = (id) => this.attemptsOf(id).at(-1);
  feedback = (id, attempt = this.latest(id).number) => this.grades.get(`${id}/${attempt}`);

  attemptsOf(id) {
    const owner = this.ownerOf(id);
    if (!this.attempts.has(owner)) {
      this.attempts.set(owner, [{ number: 0, status: "new", time: this.clock, files: [] }]);
    }
    return this.attempts.get(owner);
  }

  /** `files` are contents by path. */
  handIn(id, files, { status = "submitted", time = ++this.clock } = {}) {
    Object.assign(this.latest(id), { status, time, files: this.stored(files) });
  }

  stored(files) {
    return Object.entries(files).map(([path, contents]) => ({ path, contents, time: this.clock }));
  }

  reopen(id) {
    const number = this.latest(id).number + 1;
    this.attemptsOf(id).push({ number, status: "reopened", time: ++this.clock, files: [] });
  }

  /** As a teacher's save does, this replaces the comment and the files. */
  grade(
    id,
    { grade = -1, comment = "", files = [], state, attempt = this.latest(id).number, forGroup },
  ) {
    const isLatest = attempt === this.latest(id).number;
    const members = this.students.filter((each) =>
      forGroup ? this.ownerOf(each.id) === this.ownerOf(id) : each.id === Number(id),
    );
    for (const member of members) {
      const kept = this.feedback(member.id, attempt)?.grade ?? -1;
      const saved = {
        grade: member.lock ? kept : grade,
        comment,
        files,
        attempt,
        time: ++this.clock,
      };
      this.grades.set(`${member.id}/${attempt}`, saved);
      if (state !== undefined && !member.lock) member.state = state;
      if (isLatest) this.updateGradebook(member, saved);
    }
    if (isLatest && this.settings.attemptreopenmethod === "automatic") this.reopen(id);
  }

  updateGradebook({ id, lock }, feedback = this.feedback(id)) {
    if (lock || this.isBlind()) return;
    if (feedback?.grade >= 0 && !this.isHidden(id)) this.gradebook.set(id, feedback.grade);
    else this.gradebook.delete(id);
  }
}

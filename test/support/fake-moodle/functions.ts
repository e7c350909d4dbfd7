// The functions of Moodle's web service, by name. Each takes the request's fields and its user.

import { TEACHER } from "./assignment.js";

export const MODULE_ID = 42;
const [COURSE, INSTANCE] = [2, 7];
const EDITOR = "grades[0][plugindata][assignfeedbackcomments_editor]";

/** `drafts` are the uploaded files by area, and `addressOf` gives a stored file its address. */
export function functionsOf(site, drafts, addressOf) {
  const { settings } = site;
  const isOn = (plugin) => !site.feedbackOff?.includes(plugin);
  const filePlugin = (files) => ({
    type: "file",
    fileareas: [
      {
        files: files.map((file) => ({
          filename: file.name ?? file.path.replace(/.*\//s, ""),
          filepath: `/${file.path.replace(/[^/]*$/, "")}`,
          filesize: file.size ?? Buffer.byteLength(file.contents),
          fileurl: file.url ?? addressOf(file),
          timemodified: file.time,
        })),
      },
    ],
  });
  const submissionOf = (id, { number, status, time, files }, isTeam = settings.teamsubmission) => ({
    userid: isTeam ? 0 : id,
    groupid: isTeam ? site.ownerOf(id) : 0,
    attemptnumber: number,
    timemodified: time,
    status,
    plugins: [filePlugin(settings.teamsubmission && !isTeam ? [] : files), { type: "comments" }],
  });
  const gradeOf = (userid, { attempt, time, grade }) => ({
    userid,
    attemptnumber: attempt,
    timemodified: time,
    grader: TEACHER,
    grade: grade.toFixed(5),
  });
  const feedbackPlugins = ({ comment, files }) =>
    [{ type: "comments", editorfields: [{ text: comment, format: 1 }] }, filePlugin(files)].filter(
      ({ type }) => isOn(type),
    );
  const listed = (key, items) => ({
    assignments: items.length > 0 ? [{ assignmentid: INSTANCE, [key]: items }] : [],
    warnings: [],
  });

  return {
    core_webservice_get_site_info: (_, userid) => ({ userid }),
    core_course_get_course_module: ({ cmid }) =>
      Number(cmid) === MODULE_ID
        ? { cm: { course: COURSE, modname: "assign", instance: INSTANCE, gradepass: "0.00000" } }
        : refusal("invalidrecord", "Can't find data record in database."),
    mod_assign_get_assignments() {
      const configs = ["comments", "file"].map((plugin) => ({
        plugin,
        subtype: "assignfeedback",
        name: "enabled",
        value: isOn(plugin) ? "1" : "0",
      }));
      return {
        courses: [{ assignments: [{ id: INSTANCE, name: "Lab 3", ...settings, configs }] }],
      };
    },
    mod_assign_list_participants: () =>
      site.students.map(({ id, name, group }) => ({
        id,
        ...(site.isBlind()
          ? { fullname: `Teilnehmer/in ${id + 100}`, recordid: id + 100 }
          : { fullname: name, email: `s${id}@example.invalid`, recordid: -1 }),
        ...(settings.teamsubmission && group && { groupid: group, groupname: `Team ${group}` }),
      })),
    mod_assign_get_participant: ({ userid }) => ({
      duedate: site.student(userid).due ?? settings.duedate,
    }),
    mod_assign_get_user_flags: () =>
      listed(
        "userflags",
        site.students.flatMap(({ id, extension }) =>
          extension ? { userid: id, extensionduedate: extension } : [],
        ),
      ),
    mod_assign_get_submissions() {
      const own = site.students.map(({ id }) => submissionOf(id, site.latest(id), false));
      const teams = new Map(
        site.students.map(({ id }) => [site.ownerOf(id), submissionOf(id, site.latest(id))]),
      );
      const submissions = [...(settings.teamsubmission ? teams.values() : []), ...own];
      return { assignments: [{ assignmentid: INSTANCE, submissions }], warnings: [] };
    },
    mod_assign_get_grades: ({ since = 0 }) =>
      listed(
        "grades",
        site.students.flatMap(({ id }) =>
          site.feedback(id)?.time >= since ? gradeOf(id, site.feedback(id)) : [],
        ),
      ),
    mod_assign_get_submission_status({ userid }) {
      const { id, state } = site.student(userid);
      const held = site.feedback(id);
      const graded = held?.grade >= 0 ? "graded" : "notgraded";
      const inGradebook = site.gradebook.get(id);
      const hasFeedback = (isOn("comments") && held?.comment) || held?.files.length > 0;
      const previousattempts = site
        .attemptsOf(id)
        .slice(0, -1)
        .reverse()
        .map(({ number }) => {
          const given = site.feedback(id, number);
          return {
            attemptnumber: number,
            ...(given && { grade: gradeOf(id, given), feedbackplugins: feedbackPlugins(given) }),
          };
        });
      return {
        lastattempt: {
          submission: submissionOf(id, site.latest(id), false),
          ...(settings.teamsubmission && { teamsubmission: submissionOf(id, site.latest(id)) }),
          gradingstatus: settings.markingworkflow ? state || "notmarked" : graded,
        },
        ...((inGradebook !== undefined || (hasFeedback && !site.isHidden(id))) && {
          feedback: {
            gradefordisplay: inGradebook?.toFixed(2) ?? null,
            ...(held && { grade: gradeOf(id, held), plugins: feedbackPlugins(held) }),
          },
        }),
        ...(previousattempts.length > 0 && { previousattempts }),
      };
    },
    gradereport_user_get_grade_items: ({ userid }) => ({
      usergrades: (userid ? [site.student(userid)] : site.students).map(
        ({ id, idnumber, lock }) => ({
          userid: id,
          useridnumber: idnumber,
          gradeitems: [INSTANCE, INSTANCE + 1].map((iteminstance) => ({
            itemmodule: "assign",
            iteminstance,
            itemnumber: 0,
            locked: iteminstance !== INSTANCE,
            gradeislocked: lock === "locked",
            gradeisoverridden: lock === "overridden",
          })),
        }),
      ),
    }),

    mod_assign_save_grades(fields) {
      const attempt = Number(fields["grades[0][attemptnumber]"]);
      site.grade(fields["grades[0][userid]"], {
        grade: Number(fields["grades[0][grade]"]),
        comment: fields[`${EDITOR}[text]`],
        files: drafts.get(fields["grades[0][plugindata][files_filemanager]"]),
        state: fields["grades[0][workflowstate]"],
        attempt: attempt < 0 ? undefined : attempt,
        forGroup: fields.applytoall === "1",
      });
      return null;
    },
    mod_assign_save_submission(fields, user) {
      const files = drafts.get(fields["plugindata[files_filemanager]"]);
      site.handIn(user, Object.fromEntries(files.map(({ path, contents }) => [path, contents])));
      return [];
    },
    mod_assign_save_user_extensions(fields) {
      site.student(fields["userids[0]"]).extension = Number(fields["dates[0]"]);
      return [];
    },
    mod_assign_reveal_identities() {
      settings.revealidentities = 1;
      for (const student of site.students) site.updateGradebook(student);
      return [];
    },
  };
}

export function refusal(errorcode, message) {
  return { exception: "core\\exception\\moodle_exception", errorcode, message };
}

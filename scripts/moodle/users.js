// A teacher and students who use an assignment through Moodle's web service. This shares no code
// with the grader, so that it can check it.

import assert from "node:assert/strict";

export async function userOf(page, token) {
  const site = page.replace(/\/mod\/assign\/.*/, "");
  async function post(path, body) {
    const response = await fetch(`${site}/webservice/${path}`, {
      method: "POST",
      body,
      redirect: "error",
    });
    const answer = await response.json();
    assert(
      !answer?.errorcode,
      `${body.get("wsfunction") ?? path}: ${answer?.message ?? answer?.error}`,
    );
    return answer;
  }
  const call = (wsfunction, parameters) =>
    post(
      "rest/server.php",
      new URLSearchParams({
        wstoken: token,
        moodlewsrestformat: "json",
        moodlewssettingraw: 1,
        wsfunction,
        ...parameters,
      }),
    );
  async function upload(name, text) {
    const body = new FormData();
    body.set("token", token);
    body.set("file_1", new Blob([text]), name);
    return (await post("upload.php", body))[0].itemid;
  }

  const { userid } = await call("core_webservice_get_site_info");
  const cmid = new URL(page).searchParams.get("id");
  const { cm } = await call("core_course_get_course_module", { cmid });
  const { courses } = await call("mod_assign_get_assignments", { "courseids[0]": cm.course });
  const settings = courses[0].assignments.find(({ id }) => id === cm.instance);
  const assignmentid = settings.id;
  const statusOf = (student) =>
    call("mod_assign_get_submission_status", { assignid: assignmentid, userid: student.userid });

  return {
    userid,
    settings,

    async handIn(source) {
      const area = await upload("simplefs-ops.ts", source);
      const warnings = await call("mod_assign_save_submission", {
        assignmentid,
        "plugindata[files_filemanager]": area,
      });
      assert.deepEqual(warnings, []);
    },

    async gradeByHand(student, grade, comment, fileName) {
      const editor = "grades[0][plugindata][assignfeedbackcomments_editor]";
      await call("mod_assign_save_grades", {
        assignmentid,
        applytoall: 0,
        "grades[0][userid]": student.userid,
        "grades[0][grade]": grade,
        "grades[0][attemptnumber]": -1,
        "grades[0][addattempt]": 0,
        "grades[0][workflowstate]": settings.markingworkflow ? "released" : "",
        [`${editor}[text]`]: comment,
        [`${editor}[format]`]: 1,
        "grades[0][plugindata][files_filemanager]": await upload(fileName, "A teacher's notes"),
      });
    },

    extend: (student, date) =>
      call("mod_assign_save_user_extensions", {
        assignmentid,
        "userids[0]": student.userid,
        "dates[0]": date,
      }),

    revealIdentities: () => call("mod_assign_reveal_identities", { assignmentid }),

    /** What this user is shown of the student's last graded attempt, with the number of their latest. */
    async feedbackOf(student) {
      const { lastattempt, feedback, previousattempts = [] } = await statusOf(student);
      const { attemptnumber = 0 } = lastattempt.teamsubmission ?? lastattempt.submission ?? {};
      const earlier = previousattempts.map(({ grade, feedbackplugins }) => ({
        grade,
        plugins: feedbackplugins,
      }));
      const { grade, plugins = [] } =
        [feedback, ...earlier].find((each) => each?.grade?.grade >= 0) ?? {};
      const plugin = (type) => plugins.find((each) => each.type === type);
      const files = {};
      for (const { filename, fileurl } of plugin("file")?.fileareas[0].files ?? []) {
        assert(fileurl.startsWith(`${site}/`));
        files[filename] = await (
          await fetch(`${fileurl}?token=${token}`, { redirect: "error" })
        ).text();
      }
      return {
        attempt: attemptnumber,
        grade: grade && Number(grade.grade),
        comment: plugin("comments")?.editorfields[0].text,
        files,
        isInGradebook: Boolean(feedback?.gradefordisplay),
      };
    },

    /** Every grade of a latest attempt, with the time at which it was saved. */
    async savedGrades() {
      const { assignments } = await call("mod_assign_get_grades", {
        "assignmentids[0]": assignmentid,
      });
      return (assignments[0]?.grades ?? []).filter(({ grade }) => grade >= 0);
    },
  };
}

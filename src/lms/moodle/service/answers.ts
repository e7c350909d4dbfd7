// The parts of Moodle's answers that are used. All else in them is dropped as it arrives.

import * as z from "zod";

const FILE = z.object({
  filename: z.string(),
  filepath: z.string(),
  filesize: z.number().nonnegative(),
  fileurl: z.string(),
  timemodified: z.number(),
});

const PLUGINS = z
  .array(
    z.object({
      type: z.string(),
      fileareas: z.array(z.object({ files: z.array(FILE).default([]) })).default([]),
      editorfields: z
        .array(z.object({ text: z.string().nullable(), format: z.number() }))
        .default([]),
    }),
  )
  .default([]);

const SUBMISSION = z.object({
  userid: z.int(),
  groupid: z.int(),
  attemptnumber: z.int(),
  timemodified: z.number(),
  status: z.string(),
  plugins: PLUGINS,
});

const GRADE = z.object({
  userid: z.int(),
  attemptnumber: z.int(),
  timemodified: z.number(),
  /** Below 1 until somebody saves it. */
  grader: z.number().nullish(),
  /** Empty or negative where there is none. */
  grade: z.string().nullish(),
});

export const MODULE = z.object({
  cm: z.object({
    course: z.int(),
    modname: z.string(),
    instance: z.int(),
    gradepass: z.string().nullish(),
    advancedgrading: z.array(z.object({ method: z.string().nullish() })).default([]),
  }),
});

const ASSIGNMENT = z.object({
  id: z.int(),
  name: z.string(),
  grade: z.number(),
  teamsubmission: z.number(),
  markingworkflow: z.number(),
  blindmarking: z.number(),
  revealidentities: z.number(),
  attemptreopenmethod: z.string(),
  maxattempts: z.number(),
  configs: z.array(
    z.object({
      plugin: z.string(),
      subtype: z.string(),
      name: z.string(),
      value: z.string().nullable(),
    }),
  ),
});

export const ASSIGNMENTS = z.object({
  courses: z.array(z.object({ assignments: z.array(ASSIGNMENT) })),
});

export const PARTICIPANTS = z.array(
  z.object({
    id: z.int(),
    fullname: z.string(),
    idnumber: z.string().nullish(),
    username: z.string().nullish(),
    email: z.string().nullish(),
    /** The number that stands for their name in anonymous marking. */
    recordid: z.number().nullish(),
    groupid: z.int().nullish(),
    groupname: z.string().nullish(),
  }),
);

export const DUE_DATE = z.object({ duedate: z.number() });

export const SUBMISSIONS = z.object({
  assignments: z.tuple([z.object({ submissions: z.array(SUBMISSION) })]),
});

export const FLAGS = z.object({
  assignments: z.array(
    z.object({ userflags: z.array(z.object({ userid: z.int(), extensionduedate: z.number() })) }),
  ),
});

export const GRADES = z.object({ assignments: z.array(z.object({ grades: z.array(GRADE) })) });

export const STATUS = z.object({
  lastattempt: z
    .object({
      submission: SUBMISSION.optional(),
      teamsubmission: SUBMISSION.optional(),
      /** In a marking workflow, its state. */
      gradingstatus: z.string().optional(),
    })
    .optional(),
  feedback: z.object({ grade: GRADE.optional(), plugins: PLUGINS }).optional(),
  previousattempts: z
    .array(z.object({ attemptnumber: z.int(), grade: GRADE.optional(), feedbackplugins: PLUGINS }))
    .default([]),
});

export const ID_NUMBERS = z.object({
  usergrades: z.array(z.object({ userid: z.int(), useridnumber: z.string().nullish() })),
});

export const GRADEBOOK = z.object({
  usergrades: z.array(
    z.object({
      gradeitems: z.array(
        z.object({
          itemmodule: z.string().nullish(),
          iteminstance: z.number().nullish(),
          itemnumber: z.number().nullish(),
          locked: z.boolean().nullish(),
          gradeislocked: z.boolean().nullish(),
          gradeisoverridden: z.boolean().nullish(),
        }),
      ),
    }),
  ),
});

export type Plugins = z.infer<typeof PLUGINS>;
export type SiteSubmission = z.infer<typeof SUBMISSION>;
export type SiteGrade = z.infer<typeof GRADE>;
export type Participant = z.infer<typeof PARTICIPANTS>[number];

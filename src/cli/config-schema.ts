import * as z from "zod";
import { SetupError } from "../common/errors.js";
import { LIMIT_RANGES } from "../grader/settings.js";
import { settingsOf, SWITCH_NAMES, SWITCHES } from "../oracle/lab.js";

const MOST_POINTS = 1e6;

const path = z.string().min(1);
const header = z.string().trim().min(1);
const within = ([least, most]: [number, number]): z.ZodNumber => z.number().min(least).max(most);

/** An object that names its keys when it meets another. */
function settings<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(", ");
  const error = (issue: z.core.$ZodRawIssue): string | undefined =>
    issue.code === "unrecognized_keys"
      ? `${issue.keys.join(", ")} is not one of ${known}`
      : undefined;
  return z.strictObject(shape, { error });
}

const { operations } = settingsOf(SWITCH_NAMES);
const lab = settings({
  ...Object.fromEntries(
    SWITCH_NAMES.filter((name) => !operations.includes(name)).map((name) => [
      name,
      z.boolean().describe(SWITCHES[name].title),
    ]),
  ),
  operations: z.array(z.enum(operations)).describe("Operations beyond the handout's seven"),
}).partial();

const schema = settings({
  $schema: z.string().describe("Where an editor finds this schema"),
  testcases: path.describe("The folder of testcases"),
  expected: path.describe("The folder of expected outputs"),
  submissions: path.describe("The class that grade reads"),
  adjustments: path.describe("The CSV file or workbook of the staff's decisions"),
  lab: lab.describe("How the lab differs from the handout"),
  total: within([0.01, MOST_POINTS]).describe("What the suite is worth; scores are scaled to it"),
  manualPoints: within([0, MOST_POINTS]).describe(
    "Marks that staff give by hand, beyond the total",
  ),
  labPoints: within([0.01, 2 * MOST_POINTS]).describe(
    "In a kit: what the whole lab is worth; it changes no score",
  ),
  points: z
    .record(z.string(), within([0, MOST_POINTS]))
    .describe("New points by testcase or group; a group's are shared in proportion"),
  ignoreWhitespace: z.boolean().describe("Compare as diff -w -B does"),
  jobs: z.int().min(1).max(256).describe("Submissions at a time"),
  minScore: z.number().min(0).describe("The pass mark of check"),
  limits: settings({
    cpuSeconds: within(LIMIT_RANGES.cpuSeconds),
    memoryMegabytes: within(LIMIT_RANGES.memoryMegabytes),
    outputKilobytes: within(LIMIT_RANGES.outputKilobytes),
  })
    .partial()
    .describe("What a solution may use in one testcase"),
  worksheetColumns: settings({
    identifier: header,
    grade: header,
    maximum: header,
    feedback: header,
    group: header,
  })
    .partial()
    .describe("The headers of a worksheet that is not in English"),
  latePolicy: settings({
    percentPerDay: within([0, 100]).describe("Of the suite's points, for each day or part of one"),
    graceMinutes: z.number().min(0).optional().describe("Lateness up to this costs nothing"),
    maxPercent: within([0, 100]).optional().describe("The most that lateness can cost"),
  }).describe("What lateness costs"),
}).partial();

/** For editors. */
export function configJsonSchema(): object {
  return { title: "simplefs.config.json", ...z.toJSONSchema(schema, { target: "draft-7" }) };
}

export type Config = z.infer<typeof schema>;

export function validateConfig(value: unknown, file: string): Config {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const problems = error.issues.map(
    (issue) => `  ${[...issue.path, ""].join(".").replace(/\.$/, ": ")}${issue.message}`,
  );
  throw new SetupError(`Fix these in ${file}:\n${problems.join("\n")}`);
}

import * as z from "zod";
import { SetupError } from "../common/errors.js";
import { LIMIT_RANGES } from "../grader/settings.js";

const folder = z.string().min(1);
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

const schema = settings({
  testcases: folder,
  expected: folder,
  submissions: folder,
  ignoreWhitespace: z.boolean(),
  jobs: z.int().min(1).max(256),
  minScore: z.number().min(0),
  limits: settings({
    cpuSeconds: within(LIMIT_RANGES.cpuSeconds),
    memoryMegabytes: within(LIMIT_RANGES.memoryMegabytes),
    outputKilobytes: within(LIMIT_RANGES.outputKilobytes),
  }).partial(),
  worksheetColumns: settings({
    identifier: header,
    grade: header,
    maximum: header,
    feedback: header,
    group: header,
  }).partial(),
  latePolicy: settings({
    percentPerDay: within([0, 100]),
    graceMinutes: z.number().min(0).optional(),
    maxPercent: within([0, 100]).optional(),
  }),
}).partial();

export type Config = z.infer<typeof schema>;

export function validateConfig(value: unknown, path: string): Config {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const problems = error.issues.map(
    (issue) => `  ${[...issue.path, ""].join(".").replace(/\.$/, ": ")}${issue.message}`,
  );
  throw new SetupError(`Fix these in ${path}:\n${problems.join("\n")}`);
}

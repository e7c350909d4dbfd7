// Which assignment a record is of, and whose each of its results is.

import { SetupError } from "../../../common/errors.js";
import { groupBy } from "../../../common/group-by.js";
import type { Results, SubmissionResult } from "../../../results/record.js";
import { type Address, parseAddress } from "./address.js";
import type { Author, Member } from "./assignment.js";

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

/** A student who uploaded nothing has a result only under what an adjustment calls them. */
export function joinResults(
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

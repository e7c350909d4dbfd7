// Canvas calls a file NAME_[LATE_]USER_ATTACHMENT_FILE. Both NAME and FILE may hold numbers between
// underscores, so team_101_30420_5521009_lab.zip can be read in two ways.

import { groupBy } from "../../common/group-by.js";
import type { Node } from "../../intake/tree.js";

export type NameReading = Partial<
  Record<"name" | "late" | "siteId" | "anonymous" | "attachment" | "fileName", string>
>;

const SENT = String.raw`_(?:(?<attachment>\d{3,})_(?<fileName>.+)|(?:text|link)\.html)$`;
const ANONYMOUS = new RegExp(`^(?<late>LATE_|late_)?anon_(?<anonymous>[A-Za-z\\d]+)${SENT}`, "s");
const AFTER_NAME = new RegExp(`^_(?<late>LATE_|late_)?(?<siteId>\\d+)${SENT}`, "s");

/** For each file that fits, the readings that the other files allow, the likeliest first. */
export function readNames(nodes: Node[]): Map<Node, NameReading[]> {
  const files = nodes
    .filter((node) => node.kind !== "folder")
    .map((node) => ({ node, readings: readingsOf(node.name) }))
    .filter(({ readings }) => readings.length > 0);
  const sure = files.flatMap(({ readings }) => (readings.length === 1 ? readings : []));
  const sureById = groupBy(sure, (each) => each.siteId);
  const all = files.flatMap(({ readings }) => readings);
  const sharing = groupBy(all, (each) => `${each.siteId}_${each.attachment}`);
  // A user has one name, and an attachment is one file.
  const isPossible = ({ siteId, name, attachment }: NameReading): boolean =>
    (sureById.get(siteId)?.[0]!.name ?? name) === name &&
    (!attachment || sharing.get(`${siteId}_${attachment}`)!.length === 1);
  // The attachments of one assignment have numbers of much the same size.
  const usual = sure.find((each) => each.attachment)?.attachment!.length;
  const oddness = ({ siteId = "", attachment }: NameReading): number =>
    (sureById.has(siteId) ? -100 : 0) +
    (siteId.length < 3 ? 0.5 : 0) +
    (usual && attachment ? Math.abs(attachment.length - usual) : 0);

  return new Map(
    files.map(({ node, readings }) => {
      const possible = readings.filter(isPossible);
      const left = possible.length > 0 ? possible : readings;
      return [node, left.sort((a, b) => oddness(a) - oddness(b))];
    }),
  );
}

function readingsOf(fileName: string): NameReading[] {
  const anonymous = ANONYMOUS.exec(fileName)?.groups;
  if (anonymous) return [anonymous];
  const longestName = /^[^A-Z\s.-]*/.exec(fileName)![0];
  return [...longestName.matchAll(/(?<!_late)_/g)].flatMap(({ index }) => {
    const rest = AFTER_NAME.exec(fileName.slice(index))?.groups;
    return rest ? [{ ...rest, name: fileName.slice(0, index) }] : [];
  });
}

// How the course sites differ, for the code that serves them all.

import type { Student } from "./record.js";

export interface SiteTraits {
  /** People type its student ids in, so two may have the same, and one proves nothing. */
  hasTypedIds?: true;
  /** What says who was late, if anything does. */
  latenessIn?: "download" | "worksheet";
}

const TRAITS: Record<Student["site"], SiteTraits> = {
  moodle: { latenessIn: "worksheet" },
  canvas: { latenessIn: "download" },
  gradescope: { hasTypedIds: true },
};

/** `pull` numbers students otherwise than a download does, and knows who was late. */
const PULLED: SiteTraits = { latenessIn: "download" };

/** Two students have the same object if their `siteId`s are of one kind. */
export function traitsOf(student: Student | undefined): SiteTraits {
  if (student?.pulled) return PULLED;
  return (student && TRAITS[student.site]) ?? {};
}

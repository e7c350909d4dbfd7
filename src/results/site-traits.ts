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

export function traitsOf(student: Student | undefined): SiteTraits {
  return (student && TRAITS[student.site]) ?? {};
}

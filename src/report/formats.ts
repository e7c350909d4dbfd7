import type { Results } from "../results/record.js";
import type { View } from "./view.js";

type Render = (results: Results, view: View) => Iterable<string>;

/** Each format is loaded only when it is asked for. */
const FORMATS = {
  table: async (): Promise<Render> => (await import("./terminal/table.js")).renderTable,
  json: async (): Promise<Render> => (await import("./json.js")).renderJson,
  csv: async (): Promise<Render> => (await import("./csv.js")).renderCsv,
  junit: async (): Promise<Render> => (await import("./ci/junit.js")).renderJunit,
  tap: async (): Promise<Render> => (await import("./ci/tap.js")).renderTap,
  markdown: async (): Promise<Render> => (await import("./ci/markdown.js")).renderMarkdown,
  gradescope: async (): Promise<Render> => (await import("./ci/gradescope.js")).renderGradescope,
};

export type Format = keyof typeof FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

export async function render(
  format: Format,
  results: Results,
  view: View,
): Promise<Iterable<string>> {
  return (await FORMATS[format]())(results, view);
}

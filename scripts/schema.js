// Writes schema/results.schema.json from the record's types. With --check it only compares.

import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createGenerator } from "ts-json-schema-generator";

const PATH = "schema/results.schema.json";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const schema = createGenerator({
  path: "src/results/record.ts",
  topRef: false,
  // Later releases add fields.
  additionalProperties: true,
  skipTypeCheck: true,
}).createSchema("Results");
const text = `${JSON.stringify({ title: "simplefs-grader results", ...schema }, undefined, 2)}\n`;

if (!process.argv.includes("--check")) {
  writeFileSync(PATH, text);
} else if (readFileSync(PATH, "utf8") !== text) {
  console.error(`${PATH} is stale. Run "npm run schema".`);
  process.exitCode = 1;
}

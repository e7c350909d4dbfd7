import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of src, lowest first. Each may import only from those before it. */
const LAYERS = [
  "core",
  "common",
  "results",
  "intake",
  "lms",
  "runtime",
  "oracle",
  "grader",
  "repro",
  "audit",
  "similar",
  "report",
  "gradebook",
  "kit",
  "api",
  "cli",
];

function layerRules(layer, position) {
  const above = [...LAYERS.slice(position + 1), "index.js"].join("|");
  const patterns = [
    { regex: `^(\\.\\./)+(${above})(/|$)`, message: `src/${layer} imports only from below it.` },
  ];
  if (layer === "core") patterns.push({ regex: "^[^.]", message: "src/core stands alone." });
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  // The example class holds broken code on purpose.
  { ignores: ["dist", ".bench", "submissions/*-syntax-error", "test/fixtures"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ["kit/ts/simplefs-ops.ts"], rules: { "@typescript-eslint/no-unused-vars": "off" } },
  { files: ["bin/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  LAYERS.map(layerRules),
);

export const LANGUAGES = { c: "C", ts: "TypeScript" };

export const ADJUSTMENTS_FILE = "adjustments.csv";
export const ADJUSTMENT_COLUMNS = [
  "id",
  "add",
  "percent_off",
  "set",
  "days_late",
  "use",
  "comment",
] as const;

/** In an `--out` folder. */
export const RECORD_FILE = "results.json";
export const HISTORY_FOLDER = "history";

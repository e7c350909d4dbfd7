export const ADJUSTMENTS_FILE = "adjustments.csv";
export const ADJUSTMENTS_WORKBOOK = "adjustments.xlsx";
export const ADJUSTMENT_COLUMNS = [
  "id",
  "add",
  "percent_off",
  "set",
  "days_late",
  "use",
  "comment",
] as const;

export const MARKS_FOLDER = "marks";

/** Spreadsheets leave these beside a file that is open. */
export const LOCK_FILE = /^(\.|~\$)/;

/** In an `--out` folder. */
export const RECORD_FILE = "results.json";
export const HISTORY_FOLDER = "history";

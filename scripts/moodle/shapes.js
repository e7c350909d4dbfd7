// The shape of an answer of Moodle's: the path and the type of each value in it.

export function shapeOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((each) => shapeOf(each, `${path}[]`));
  if (value === null || typeof value !== "object")
    return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, each]) => shapeOf(each, `${path}.${key}`));
}

/** What an answer is filed under: its function or script, or "error". */
export function kindOf(script, wsfunction, answer) {
  return answer?.errorcode ? "error" : (wsfunction ?? script.split("/").at(-1));
}

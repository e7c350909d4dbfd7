import fc from "fast-check";
import { expect, test } from "vitest";
import { mistypedHandleArray } from "../../src/intake/code/handle-array.js";

const lineIn = (code) => mistypedHandleArray(`int before;\n${code}`, [code]);

const WRONG = [
  "extern struct filehandle_t *file_handle_array[MAX_OPEN_FILES];",
  "extern struct filehandle_t *file_handle_array;",
  "extern struct filehandle_t file_handle_array;",
  "extern struct filehandle_t file_handle_array[20][2];",
  "extern int file_handle_array[20];",
  "extern struct mine file_handle_array[];",
  "struct filehandle_t *file_handle_array[20];",
  "typedef struct filehandle_t *H; extern H file_handle_array[20];",
  "void f(void) { extern struct filehandle_t *file_handle_array; }",
];
const RIGHT = [
  "extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];",
  "struct filehandle_t extern file_handle_array [];",
  "struct filehandle_t file_handle_array[20];",
  "extern struct filehandle_t *current, file_handle_array[20];",
  "typedef struct filehandle_t H; extern H file_handle_array[20];",
  "#define H struct filehandle_t\nextern H file_handle_array[20];",
  "extern int other; void f(struct filehandle_t *file_handle_array) {}",
  "struct filehandle_t *handles = file_handle_array;",
  "static int file_handle_array[20];",
  "// extern int file_handle_array[20];",
];

test.for(WRONG)("%s is mistyped", (code) => expect(lineIn(code)).toBe(2));
test.for(RIGHT)("%s is not", (code) => expect(lineIn(code)).toBeUndefined());

test("whatever the text, a line that is named has the array's name on it", () => {
  const word = fc.constantFrom(...[...WRONG, ...RIGHT].join(" \n ").split(/ |\b/));
  const property = fc.property(fc.array(word, { maxLength: 40, size: "max" }), (words) => {
    const text = `${words.join(" ")};\n${WRONG[0]}`;
    const line = mistypedHandleArray(text, [text]);
    if (line) expect(text.split("\n")[line - 1]).toContain("file_handle_array");
  });
  fc.assert(property, { seed: 1 });
});

/** A testcase file around `body`. */
export function testcase(body, meta = {}) {
  return `export const meta = ${JSON.stringify(meta)};\nexport default function (fs) {\n${body}\n}\n`;
}

/** Three testcases, of which only the second writes, so that a fault there shows what survives it. */
export const SMALL_SUITE = {
  "testcases/1-create.ts": testcase('console.log("create:", fs.create("a"));'),
  "expected_output/1-create.out": "create: 0\n",
  "testcases/2-write.ts": testcase(`
    fs.create("a");
    const handle = fs.open("a");
    console.log("write:", fs.write(handle, "hello"));
    const buf = new Uint8Array(5);
    console.log("read:", fs.read(handle, buf), String.fromCharCode(...buf));`),
  "expected_output/2-write.out": "write: 0\nread: 0 hello\n",
  "testcases/3-delete.ts": testcase('fs.create("a"); fs.delete("a"); console.log(fs.open("a"));'),
  "expected_output/3-delete.out": "-1\n",
};

export function statuses(submission) {
  return submission.tests.map((test) => test.status);
}

/** What the small suite gives a solution whose write ends with `status`. */
export function onlyWrite(status) {
  return ["passed", status, "passed"];
}

export const ALL_PASSED = onlyWrite("passed");

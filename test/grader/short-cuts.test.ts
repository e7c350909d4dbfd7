// Most testcases take the fast path, under a short limit, and one harness serves a whole class.
// Neither may show in a verdict. Every runaway here ends by itself, should a guard ever fail.

import { expect, test } from "vitest";
import { CORRECT_C, cSubmission, describeC, describeLinuxC } from "../support/c.js";
import { KEEPING_STATE } from "../support/keeping-state.js";
import { CORRECT_TS, edit, inject } from "../support/solutions.js";
import { ALL_PASSED, SMALL_SUITE, statuses, testcase } from "../support/suites.js";
import { workspace } from "../support/workspace.js";

const GENEROUS = ["--cpu-limit", "10"];

test("a TypeScript solution that is slow, but within its limit, passes", async () => {
  const slow = "for (const until = Date.now() + 500; Date.now() < until; ) new Array(1e5).fill(0);";
  const space = workspace({ ...SMALL_SUITE, "simplefs-ops.ts": inject(CORRECT_TS, "write", slow) });
  expect(statuses((await space.json(["check", ...GENEROUS])).first)).toEqual(ALL_PASSED);
});

test("a TypeScript operation gets just its own arguments", async () => {
  const counts = (source, op) => inject(source, op, "console.log(arguments.length);");
  const counting = ["create", "open", "write"].reduce(
    counts,
    inject(CORRECT_TS, "read", "return -1;"),
  );
  const { first } = await workspace({ ...SMALL_SUITE, "simplefs-ops.ts": counting }).json([
    "check",
  ]);
  expect(first.tests[1].prints).toBe("1\n1\n3\n");
});

test("a check decides no time limit on its unoptimised engine", async () => {
  const hangs = "for (const until = Date.now() + 3000; Date.now() < until; );";
  const space = workspace({
    ...SMALL_SUITE,
    "quick/simplefs-ops.ts": CORRECT_TS,
    "slow/simplefs-ops.ts": inject(CORRECT_TS, "write", hangs),
    "counts.cjs": `const { Module } = WebAssembly;
      WebAssembly.Module = function (bytes) { console.error("an engine"); return new Module(bytes); };`,
  });
  const env = { NODE_OPTIONS: `--require "${space.path("counts.cjs")}"` };
  const engines = async (id) =>
    (await space.run(["check", id, "--cpu-limit", "0.3"], { env })).stderr.match(/an engine/g);
  expect([(await engines("quick")).length, (await engines("slow")).length]).toEqual([1, 2]);
});

test("module state starts afresh, wherever in the heap it lies", async () => {
  const counting = (megabytes) =>
    `let gap = new Uint8Array(${megabytes} * 2 ** 20);\n` +
    "const counts = new Int32Array(300_000);\ngap = null;\n" +
    inject(CORRECT_TS, "create", "if (counts[299_999]++) return -1;");
  const sizes = [0, 2, 8, 9, 30, 0.5];
  const space = workspace(SMALL_SUITE);
  sizes.forEach((size, id) => space.write({ [`class/${id}/simplefs-ops.ts`]: counting(size) }));
  const { results } = await space.json(["grade", "class", "--jobs", "1"]);
  expect(results.submissions.map(statuses)).toEqual(sizes.map(() => ALL_PASSED));
});

test("nothing that one TypeScript solution does to the engine reaches the next", async () => {
  const spoils = `globalThis.left = 1; Array.prototype.findIndex = () => -1; Math.random();
    file_handle_array.length = 3; simplefs_allocInode(); console.log("mine", Buffer.alloc(1).length);`;
  const looks = `console.log(typeof left, typeof globalThis["Buf".concat("fer")], Math.random());`;
  const space = workspace({
    ...SMALL_SUITE,
    "class/1/simplefs-ops.ts": `${CORRECT_TS}\n${spoils}`,
    "class/2/simplefs-ops.ts": inject(CORRECT_TS, "write", `${looks} return -1;`),
    "class/3/simplefs-ops.ts": inject(CORRECT_TS, "write", "(function down() { down(); })();"),
    "class/4/simplefs-ops.ts": CORRECT_TS,
  });
  const { byId } = await space.json(["grade", "class", "--jobs", "1"]);
  const { first: alone } = await space.json(["grade", "class/2"]);
  expect(byId[1].tests[1].prints).toBe("mine 1\n");
  expect(byId[2].tests).toEqual(alone.tests);
  expect(alone.tests[1].prints).toMatch(/^undefined undefined 0\./);
  expect(statuses(byId[4])).toEqual(ALL_PASSED);
});

test("answers that passed for one student excuse no other's", async () => {
  const space = workspace({
    ...SMALL_SUITE,
    "class/1/simplefs-ops.ts": CORRECT_TS,
    "class/2/simplefs-ops.ts": edit(
      CORRECT_TS,
      "buf.set(block.subarray(inBlock, inBlock + length), inBuffer);",
      "",
    ),
    "class/3/simplefs-ops.ts": inject(CORRECT_TS, "read", "simplefs_readInode(-1);"),
    "class/4/simplefs-ops.ts": CORRECT_TS,
  });
  const { results } = await space.json(["grade", "class", "--jobs", "1"]);
  expect(results.submissions.map(({ score, warnings }) => [score, warnings.length])).toEqual([
    [3, 0],
    [2, 0],
    [3, 1],
    [3, 0],
  ]);
});

test("a run with stand-ins that passed for one student hides no other's second bug", async () => {
  const noWrite = inject(CORRECT_TS, "write", "return -1;");
  const space = workspace({
    "class/1/simplefs-ops.ts": noWrite,
    "class/2/simplefs-ops.ts": inject(noWrite, "seek", "return -1;"),
    "class/3/simplefs-ops.ts": inject(noWrite, "create", "simplefs_allocDataBlock();"),
    "class/4/simplefs-ops.ts": noWrite,
  });
  const rows = async (env) => {
    const args = ["grade", "class", "--jobs", "1", "--filter", "write/overwrite-edges"];
    return (await space.json(args, { env })).results.submissions;
  };
  const fast = await rows({});
  expect(fast).toEqual(await rows({ SIMPLEFS_PLAIN: "fast-path" }));
  const blamed = fast.map(({ tests }) => tests[0].mistakes?.map(({ operation }) => operation));
  expect(blamed).toEqual([undefined, ["seek"], ["create"], undefined]);
});

describeLinuxC("a C process that serves several testcases", () => {
  test("keeps no state of one for the next, wherever the solution put it", async () => {
    const space = workspace(SMALL_SUITE);
    for (const [id, source] of Object.entries(KEEPING_STATE))
      space.write(cSubmission(`class/${id}`, source));
    const { results } = await space.json(["grade", "class"]);
    expect(
      Object.fromEntries(results.submissions.map((each) => [each.id, statuses(each)])),
    ).toEqual(Object.fromEntries(Object.keys(KEEPING_STATE).map((id) => [id, ALL_PASSED])));
  });

  test("never serves a public one after a hidden one, even for a solution that hides data", async () => {
    // The program's own name lies above the stack's frames, where nothing is put back.
    const hides = `extern char *program_invocation_name;
      printf("before: %.7s", program_invocation_name); strcpy(program_invocation_name, filename); return -1;`;
    const creating = (name, meta) => testcase(`console.log(fs.create("${name}"));`, meta);
    const { first, stdout } = await workspace({
      "testcases/1.ts": creating("PUBLIC"),
      "testcases/2.ts": creating("WHISPER", { hidden: true }),
      "testcases/3.ts": creating("last"),
      ...Object.fromEntries([1, 2, 3].map((name) => [`expected_output/${name}.out`, "0\n"])),
      ...cSubmission("a", inject(CORRECT_C, "create", hides)),
    }).json(["check", "a"]);
    expect(first.tests[2].prints).toBe("before: PUBLIC");
    expect(stdout).not.toContain("WHISPER");
  });
});

describeC("in C", () => {
  test("a solution that is slow, but within its limit, passes", async () => {
    const slow = inject(CORRECT_C, "write", "usleep(500000);");
    const space = workspace({ ...SMALL_SUITE, ...cSubmission(".", slow) });
    expect(statuses((await space.json(["check", ...GENEROUS])).first)).toEqual(ALL_PASSED);
  });

  test("a testcase that is cut off in mid-run leaves the harness in step", async () => {
    const space = workspace({
      ...SMALL_SUITE,
      "testcases/2-write.ts": testcase(`
        fs.create("a");
        for (const until = Date.now() + 400; Date.now() < until; );
        console.log(fs.open("a"));`),
      "expected_output/2-write.out": "0\n",
      ...cSubmission(".", CORRECT_C),
    });
    expect(statuses((await space.json(["check"])).first)).toEqual(ALL_PASSED);
  });

  test("nothing that one student leaves behind reaches the next", async () => {
    const litters = `
      char junk[4096];
      memset(junk, '1', sizeof junk);
      for (int fd = 0; fd < 32; fd++) if (fd == DISK_FD || fd < 3) pwrite(fd, junk, sizeof junk, 0), lseek(fd, 9000, SEEK_SET);
      return 5;`;
    const space = workspace({
      ...SMALL_SUITE,
      ...cSubmission("class/1", inject(CORRECT_C, "create", `extern int DISK_FD; ${litters}`)),
      ...cSubmission("class/2", inject(CORRECT_C, "write", 'printf("mine"); return -1;')),
    });
    const { byId } = await space.json(["grade", "class", "--jobs", "1"]);
    const { first: alone } = await space.json(["grade", "class/2"]);
    expect(byId[1].tests[0].prints).toMatch(/^1111/);
    expect(byId[2].tests).toEqual(alone.tests);
    expect(alone.tests.map(({ prints }) => prints)).toEqual([undefined, "mine", undefined]);
  });
});

// Stops an old Node.js with the cure. It must parse on any of them.
var version = process.versions.node.split(".").map(Number);
// The second test is for 21 and early 22, which are older than 20.19.
if (version[0] * 1000 + version[1] < 20019 || !process.getBuiltinModule) {
  console.error(
    "simplefs-grader needs Node.js 20.19 or later (of 22, at least 22.3), and this is " +
      process.versions.node +
      ".\nA system's own package is often too old. Get the current one from " +
      'https://nodejs.org/en/download, or with nvm: "nvm install --lts".',
  );
  process.exit(2);
}

import { printableBytes } from "../../common/printable.js";
import { fromByteString } from "../../core/bytes.js";
import { dumpDisk } from "../../core/dump.js";
import { readImageFile } from "../../report/disk-map-file.js";
import { drawDisk } from "../../report/disk-map-text.js";
import { labOf } from "../../oracle/lab.js";
import { defineCommand } from "../command.js";
import { readConfig } from "../config.js";
import { note, print, terminal } from "../console.js";
import { RUN_FLAGS } from "../flags.js";

export default defineCommand({
  usage: "disk <image>",
  summary: "Show and check a disk image",
  examples: [
    ["simplefs", "The image that the lab's kit left"],
    ["simplefs.img --dump", "As simplefs_dump prints it"],
  ],
  flags: (parser) =>
    parser
      .positional("image", {
        type: "string",
        demandOption: true,
        describe: "A file from run --disk, or from the lab's kit",
      })
      .options({
        dump: { type: "boolean", describe: "Print the lab's dump instead of the map" },
        config: RUN_FLAGS.config,
      }),

  async run(flags) {
    const { layout } = labOf((await readConfig(flags.config)).lab);
    const { image, map, notes } = await readImageFile(flags.image, layout);
    if (flags.dump) {
      // A pipe gets the exact bytes. A terminal would obey the escapes among them.
      const dump = dumpDisk(image);
      await print([process.stdout.isTTY ? printableBytes(dump) : fromByteString(dump)]);
      for (const { message } of map.problems) note(`Inconsistent: ${message}.`);
    } else {
      await print(drawDisk(map, terminal().color));
    }
    for (const text of notes) note(text);
    return map.problems.length > 0 ? 1 : 0;
  },
});

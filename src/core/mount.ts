import { Disk } from "./disk.js";

/** The disk that the `simplefs_` functions act on. Like the lab, they know one disk at a time. */
export let mounted = new Disk();

export function setMounted(disk: Disk): void {
  mounted = disk;
}

import { Disk, type DiskListener } from "../../../core/disk.js";
import { tell } from "./host.js";

type Method = (number?: number, ...rest: unknown[]) => unknown;

/** A disk that tells the host of each call, as `runtime/trace.ts` describes. */
export function loggingDisk(image: Uint8Array, listener: DiskListener, watch: number): Disk {
  const disk = new Disk(image, listener);
  const methods = disk as unknown as Record<string, Method>;
  for (const verb of ["alloc", "free", "read", "write"]) {
    for (const name of [`${verb}Inode`, `${verb}DataBlock`]) {
      const plain = methods[name]!.bind(disk);
      methods[name] = (number, ...rest) => {
        const result = plain(number, ...rest);
        const place = /module-\d+:\d+:\d+/.exec(new Error().stack ?? "")?.[0] ?? "";
        tell("log", `simplefs_${name} ${number ?? (result as number)} ${image[watch]} ${place}\n`);
        return result;
      };
    }
  }
  return disk;
}

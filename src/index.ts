export * from "./core/simplefs-disk.js";
export * from "./core/simplefs-ops.js";

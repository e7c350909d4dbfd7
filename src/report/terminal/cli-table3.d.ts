// The part of cli-table3 that knows colours and wide characters. Its tables are slow to lay out.
declare module "cli-table3/src/utils.js" {
  const utils: {
    pad(text: string, width: number, filler: string, side: "left" | "right"): string;
    truncate(text: string, width: number): string;
  };
  export default utils;
}

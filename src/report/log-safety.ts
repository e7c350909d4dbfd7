// CI services obey commands that they find in a job's output, whoever wrote them.

/** Breaks both of GitHub's markers, in the `\xNN` form that other unsafe characters take. */
export function defuseLogCommands(text: string): string {
  return text.replace(/##(vso)?\[/g, "##$1\\x5b").replace(/^([^\S\n]*):(?=:)/gm, "$1\\x3a");
}

/** The text of a style sheet. */
declare module '*.css?inline' {
  const text: string;
  export default text;
}

/** Browser code. The query keeps it, and the DOM types that it needs, out of this program. */
declare module '*.ts?browser' {
  export function startPage(wire: { dryRun: string; linesType: string; problemType: string }): void;
}

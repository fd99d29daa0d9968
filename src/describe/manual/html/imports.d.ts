/** The text of a style sheet. */
declare module '*.css?inline' {
  const text: string;
  export default text;
}

/** The text of a browser module, bundled with its imports. Its DOM types stay out of this program. */
declare module '*.ts?bundle' {
  const text: string;
  export default text;
}

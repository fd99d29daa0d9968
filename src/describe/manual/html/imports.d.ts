/** The text of a style sheet. */
declare module '*.css?inline' {
  const text: string;
  export default text;
}

/** Browser code. The query keeps it, and the DOM types that it needs, out of this program. */
declare module '*/script.ts?browser' {
  export function startPage(): void;
}

declare module '*/request.ts?browser' {}

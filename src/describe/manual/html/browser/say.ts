/** A text in the page's language. script-texts.ts lists each one. */
export function say(template: string, ...values: readonly string[]): string {
  const texts: Record<string, string> = JSON.parse(document.body.dataset.texts ?? '{}');
  return (texts[template] ?? template).replace(/\{(\d)\}/g, (mark, index) => values[index] ?? mark);
}

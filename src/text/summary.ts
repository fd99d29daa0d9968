/** The first line of a description. */
export function summaryOf(description: string | undefined): string {
  return description?.trim().split('\n', 1)[0]?.trim() ?? '';
}

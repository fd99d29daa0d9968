/** The ways in which a command line can print a result. */
export const FORMATS = ['text', 'text-simple', 'text-pretty', 'json', 'yaml', 'csv'] as const;

export type Format = (typeof FORMATS)[number];

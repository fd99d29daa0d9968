/** `rejects` and `issues` stop at this many entries, and validation stops soon after. */
export const MAX_ISSUES = 100;

/** How many times a recursive schema may nest. The limit prevents a stack overflow. */
export const MAX_DEPTH = 256;

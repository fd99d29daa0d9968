/** `rejects` and `issues` stop at this many entries, and validation stops soon after. */
export const MAX_ISSUES = 100;

/** How many times a recursive schema may re-enter itself on the way to one value. */
export const MAX_DEPTH = 256;

/**
 * Picks the key `wrong` of a type if there are faults, and otherwise its index signature. Where the faults
 * depend on a type parameter, the compiler takes the index signature too. A conditional type would refuse
 * every such argument, and so every generic function around `provide` or `call`.
 */
export type Verdict<TFaults> = [TFaults] extends [never] ? string : 'wrong';

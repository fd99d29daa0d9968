import type { Catalogue } from '../../core/declare/translations.js';
import { CALLS } from './calls.js';
import { MANUAL } from './manual.js';
import { POLICIES } from './policies.js';
import { PROGRAMS } from './programs.js';
import { RULES } from './rules.js';

/**
 * mcbain's own headings and messages in French. Add your API's texts to them.
 *
 * @example
 * createApi({ …, translations: { fr: { ...fr, 'Adds two integers.': 'Additionne deux entiers.' } } });
 */
const fr: Catalogue = { ...MANUAL, ...RULES, ...CALLS, ...POLICIES, ...PROGRAMS };

export default fr;

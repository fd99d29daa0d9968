import { currentLanguage, say } from '../../../text/language/say.js';
import { type Content, html } from './markup.js';

/** What the page's script passes to its own `say`. */
const TEXTS = [
  'Copy',
  'Copied',
  'Selected',
  'Not sent',
  '{0} is not valid JSON at line {1}, column {2}.',
  'Stopped',
  'Stopped. The call may still have taken effect.',
  'Streaming',
  'The stream failed',
  'The stream was cut short',
  'Download {0} ({1} bytes)',
  'A redirect, which this page does not follow',
  'Give the address of the server, at the top of the page.',
  'Fill in {0}, which is part of the path.',
  '{0} is part of the path, so it cannot be . or ..',
  'A page cannot set a cookie for another origin. Use the curl command.',
];

/** The attribute that gives the script their translations. */
export function scriptTexts(): Content {
  if (currentLanguage() === 'en') return false;
  const texts = Object.fromEntries(TEXTS.map((text) => [text, say(text)]));
  return html` data-texts="${JSON.stringify(texts)}"`;
}

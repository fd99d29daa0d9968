import { findOne } from './elements.js';
import { say } from './say.js';

/** Copies the text beside a button. A page on plain HTTP has no clipboard, so there it is selected. */
export async function copyText(button: HTMLInputElement): Promise<void> {
  const text = findOne('pre', button.parentElement ?? button);
  try {
    await navigator.clipboard.writeText(text.textContent ?? '');
    button.value = say('Copied');
  } catch {
    text.focus();
    getSelection()?.selectAllChildren(text);
    button.value = say('Selected');
  }
  setTimeout(() => {
    button.value = say('Copy');
  }, 2000);
}

/** The entry point of the reference page's script, which the build bundles into one text. */
import { copyText } from './copy.js';
import { type Control, findAll, findOne } from './elements.js';
import { addFormsNearView, showCommands, startForm } from './forms.js';
import { startNavigation } from './navigation.js';
import { toggleType } from './types.js';

const server = findOne<Control>('#server');
if (location.protocol.startsWith('http'))
  server.value = location.origin + location.pathname.replace(/[^/]*\.html?$/, '');

// A server does not know its public URL, so the page fills it into the sample commands.
for (const command of /^https?:[\w:/.-]+$/.test(server.value) ? findAll('pre.sh') : []) {
  const text = command.textContent ?? '';
  command.textContent = text.replace(/^mcbain call URL/, `mcbain call ${server.value}`);
}

for (const form of findAll<HTMLFormElement>('form')) startForm(form);
addFormsNearView();
document.addEventListener('input', showCommands);
document.addEventListener('toggle', showCommands, { capture: true });
document.addEventListener('click', (event) => {
  const { target, ctrlKey, metaKey, shiftKey } = event;
  if (target instanceof HTMLInputElement && target.matches('.copy')) void copyText(target);
  const isMention = target instanceof HTMLAnchorElement && target.matches('.mention');
  if (!isMention || ctrlKey || metaKey || shiftKey) return;
  event.preventDefault();
  toggleType(target);
});
startNavigation();

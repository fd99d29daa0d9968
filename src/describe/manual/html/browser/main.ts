/** The entry point of the reference page's script, which the build bundles into one text. */
import { type Control, findAll, findOne } from './elements.js';
import { addFormsNearView, showCommands, startForm } from './forms.js';
import { filterMethods } from './search.js';

const search = findOne<Control>('#search');
search.addEventListener('input', () => filterMethods(search.value));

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

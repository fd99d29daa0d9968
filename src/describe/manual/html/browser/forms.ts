/** Makes each method's form work: its button, its examples and its curl command. */
import { curlOf } from './curl.js';
import { findAll, findOne } from './elements.js';
import { fillForm, JsonError, readCall } from './fields.js';
import { planOf, sendPlan } from './request.js';
import { showRejects, showResponse, showResult } from './response.js';
import { say } from './say.js';

function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Brings each curl command that is open up to date. */
export function showCommands(): void {
  for (const form of findAll('.curl[open]').flatMap((one) => one.closest('form') ?? [])) {
    const shown = findOne('.curl pre', form);
    try {
      shown.textContent = curlOf(planOf(readCall(form)));
    } catch (error) {
      shown.textContent = `# ${errorText(error)}`;
    }
  }
}

function showTypo(form: HTMLFormElement, { control, index, message }: JsonError): void {
  showRejects(form, [{ path: [control.dataset.param ?? ''], message }]);
  showResult(form, say('Not sent'), true);
  control.focus();
  control.setSelectionRange(index, index + 1);
}

async function makeCall(form: HTMLFormElement, signal: AbortSignal): Promise<void> {
  const time = findOne('.time', form);
  const download = findOne<HTMLAnchorElement>('.download', form);
  showRejects(form, []);
  showResult(form, '', false);
  time.textContent = '';
  download.hidden = true;
  URL.revokeObjectURL(download.href);
  try {
    const plan = planOf(readCall(form));
    const started = performance.now();
    await showResponse(form, await sendPlan(plan, signal));
    time.textContent = `${Math.round(performance.now() - started)} ms`;
  } catch (error) {
    if (error instanceof JsonError) return showTypo(form, error);
    const stopped =
      'readonly' in form.dataset
        ? say('Stopped')
        : say('Stopped. The call may still have taken effect.');
    const shown = findOne('.result', form).textContent ?? '';
    showResult(form, signal.aborted ? stopped : errorText(error), true, shown);
  }
}

/** A form has one call in flight at most, which only its Stop button aborts. */
function handleSubmit(form: HTMLFormElement): void {
  const [button, stop] = [findOne('button', form), findOne('.stop', form)];
  let running: AbortController | undefined;
  // A quick call is over before a double click's second click, or a held key's repeat.
  button.addEventListener('click', (event) => event.detail > 1 && event.preventDefault());
  form.addEventListener('keydown', (event) => {
    const isHeld = event.repeat && event.key === 'Enter';
    if (isHeld && !(event.target instanceof HTMLTextAreaElement)) event.preventDefault();
  });
  stop.addEventListener('click', () => running?.abort());
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (running) return;
    running = new AbortController();
    [button.ariaDisabled, stop.hidden] = ['true', false];
    await makeCall(form, running.signal);
    if (document.activeElement === stop) button.focus();
    [button.ariaDisabled, stop.hidden, running] = [null, true, undefined];
  });
}

export function startForm(form: HTMLFormElement): void {
  handleSubmit(form);
  const examples = form.querySelector<HTMLSelectElement>('.examples');
  if (!examples) return;
  fillForm(form, examples.value);
  examples.addEventListener('input', () => fillForm(form, examples.value));
}

/** A large page keeps each form in a template until it is needed. */
export function addFormsNearView(): void {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const template = isIntersecting && target.querySelector('template');
        if (!template) continue;
        observer.unobserve(target);
        template.replaceWith(template.content);
        startForm(findOne<HTMLFormElement>('form', target));
      }
    },
    { rootMargin: '100%' },
  );
  for (const article of findAll('.large article')) observer.observe(article);
}

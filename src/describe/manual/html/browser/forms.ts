/** Makes each method's form work: its button, its examples and its curl command. */
import { curlOf } from './curl.js';
import { findAll, findOne } from './elements.js';
import { fillForm, readCall } from './fields.js';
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

/** The form's button starts a call, or aborts the one in flight. */
function handleSubmit(form: HTMLFormElement): void {
  const button = findOne('button', form);
  const time = findOne('.time', form);
  const download = findOne<HTMLAnchorElement>('.download', form);
  let running: AbortController | undefined;
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (running) return running.abort();
    running = new AbortController();
    button.textContent = say('Stop');
    showRejects(form, []);
    showResult(form, '', false);
    time.textContent = '';
    download.hidden = true;
    URL.revokeObjectURL(download.href);
    try {
      const plan = planOf(readCall(form));
      const started = performance.now();
      await showResponse(form, await sendPlan(plan, running.signal));
      time.textContent = `${Math.round(performance.now() - started)} ms`;
    } catch (error) {
      const shown = findOne('.result', form).textContent ?? '';
      showResult(form, running.signal.aborted ? say('Stopped') : errorText(error), true, shown);
    }
    running = undefined;
    button.textContent = say('Call');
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

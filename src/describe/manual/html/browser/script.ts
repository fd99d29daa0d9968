/**
 * What the reference page runs in the browser. To prevent XSS, it only ever sets `textContent`.
 * The page gets the source text of each export, so this file holds exported functions and types
 * only: no imports of values, and no top-level variables.
 */

import type * as requests from './request.js';
import type { Call, Wire } from './request.js';

// The page has the functions of request.ts in the same scope.
declare const planOf: typeof requests.planOf;
declare const say: typeof requests.say;
declare const curlOf: typeof requests.curlOf;
declare const sendPlan: typeof requests.sendPlan;

interface Issue {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function findAll<TElement extends Element = HTMLElement>(
  selector: string,
  root: ParentNode = document,
): TElement[] {
  return [...root.querySelectorAll<TElement>(selector)];
}

export function findOne<TElement extends Element = HTMLElement>(
  selector: string,
  root: ParentNode = document,
): TElement {
  const element = root.querySelector<TElement>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

export function filterMethods(query: string): void {
  const words = query.toLowerCase().split(/\s+/);
  for (const link of findAll('nav a')) {
    const article = document.getElementById(link.getAttribute('href')?.slice(1) ?? '');
    if (!article) continue;
    const text =
      `${findOne('header', article).textContent} ${findOne('.manual', article).textContent}`.toLowerCase();
    article.hidden = !words.every((word) => text.includes(word));
    link.hidden = article.hidden;
  }
  for (const topic of findAll('.topic')) {
    topic.hidden = query !== '' && !topic.querySelector(':scope > :is(a, article):not([hidden])');
  }
  findOne('#nothing').hidden = findAll('article:not([hidden])').length > 0;
}

/** Text that is not JSON is sent as it is, so that the server says what is wrong with it. */
export function readControl(control: Control): unknown {
  if (control instanceof HTMLInputElement && control.files)
    return control.multiple ? [...control.files] : control.files[0];
  try {
    return 'json' in control.dataset ? JSON.parse(control.value) : control.value;
  } catch {
    return control.value;
  }
}

export function fillForm(form: HTMLFormElement, example: string): void {
  const params = new Map(Object.entries(JSON.parse(example)));
  for (const control of findAll<Control>('[data-param]:not([type=file])', form)) {
    const value = params.get(control.dataset.param ?? '');
    const isArea = control instanceof HTMLTextAreaElement;
    const isText = typeof value === 'string' && !('json' in control.dataset);
    control.value = isText ? value : (JSON.stringify(value, null, isArea ? 2 : 0) ?? '');
    if (isArea) control.rows = Math.max(2, Math.min(control.value.split('\n').length, 12));
  }
}

export function readCall(form: HTMLFormElement, wire: Wire): Call {
  const server = findOne<Control>('#server').value;
  if (!server) {
    findOne<HTMLDetailsElement>('#connection').open = true;
    throw new Error(say('Give the address of the server, at the top of the page.'));
  }
  const lines = findOne<Control>('#headers').value.matchAll(/^\s*([^:\s]+)\s*:(.*)$/gm);
  const headers = Array.from(lines, ([, name = '', value = '']): [string, string] => [name, value]);
  if (form.querySelector<HTMLInputElement>('.dry-run')?.checked)
    headers.push([wire.dryRun, 'true']);
  const { path = '', route, schemes = '' } = form.dataset;
  const credentials = findAll<Control>('[data-scheme]')
    .filter(({ value, dataset }) => value && schemes.split(' ').includes(dataset.scheme ?? ''))
    .map(({ value, dataset: { place = '', name = '' } }) => ({ place, name, value: value.trim() }));
  const filled = findAll<Control>('[data-param]', form).filter(({ value }) => value !== '');
  const params = new Map(filled.map((one) => [one.dataset.param ?? '', readControl(one)]));
  return { server, path, route, params, headers, credentials };
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Brings each curl command that is open up to date. */
export function showCommands(wire: Wire): void {
  for (const form of findAll('.curl[open]').flatMap((one) => one.closest('form') ?? [])) {
    const shown = findOne('.curl pre', form);
    try {
      shown.textContent = curlOf(planOf(readCall(form, wire), wire));
    } catch (error) {
      shown.textContent = `# ${errorText(error)}`;
    }
  }
}

export function showResult(
  form: HTMLFormElement,
  status: string,
  failed: boolean,
  text = '',
): void {
  const className = failed ? 'status failed' : 'status';
  Object.assign(findOne('.status', form), { textContent: status, className });
  Object.assign(findOne('.result', form), { textContent: text, hidden: text === '' });
}

export function formatIssues(issues: readonly Issue[]): string {
  return issues
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message))
    .join('\n');
}

/** Puts each issue beside its field, and returns the text of those that have no field. */
export function showRejects(form: HTMLFormElement, issues: readonly Issue[]): string {
  const controls = findAll<Control>('[data-param]', form);
  for (const control of controls) {
    const own = issues
      .filter(({ path }) => path[0] === control.dataset.param)
      .map(({ path, message }) => ({ path: path.slice(1), message }));
    control.setAttribute('aria-invalid', String(own.length > 0));
    if (control.nextElementSibling) control.nextElementSibling.textContent = formatIssues(own);
  }
  return formatIssues(
    issues.filter(({ path }) => !controls.some((control) => control.dataset.param === path[0])),
  );
}

export async function showStream(
  form: HTMLFormElement,
  body: NonNullable<Response['body']>,
  status: string,
): Promise<void> {
  const maxCharacters = 100_000;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    text = (text + step.value).slice(-maxCharacters);
    showResult(form, say('Streaming'), false, text);
    await new Promise(requestAnimationFrame);
  }
  const failed = /^\{"\$error"/m.test(text);
  const items = text.replace(/^\{"\$end".*\n/m, '');
  // Only a call to a default address asks for the end marker.
  const isCut = !form.dataset.route && items === text;
  const verdict = failed
    ? say('The stream failed')
    : isCut
      ? say('The stream was cut short')
      : status;
  showResult(form, verdict, failed || isCut, items);
}

export async function offerDownload(
  form: HTMLFormElement,
  response: Response,
  wire: Wire,
): Promise<void> {
  const disposition = response.headers.get('content-disposition') ?? '';
  const [, exact] = /filename\*=UTF-8''([^;]*)/.exec(disposition) ?? [];
  const [, plain = 'result'] = /filename="(.*?)"/.exec(disposition) ?? [];
  const name = exact ? decodeURIComponent(exact) : plain;
  // With its own type, HTML that was opened from the link would run as this origin.
  const blob = new Blob([await response.blob()], { type: wire.bytesType });
  Object.assign(findOne('.download', form), {
    href: URL.createObjectURL(blob),
    download: name,
    textContent: say(
      'Download {0} ({1} bytes)',
      name,
      blob.size.toLocaleString(document.documentElement.lang),
    ),
    hidden: false,
  });
}

export async function showResponse(
  form: HTMLFormElement,
  response: Response,
  wire: Wire,
): Promise<void> {
  if (response.type === 'opaqueredirect')
    return showResult(form, say('A redirect, which this page does not follow'), false);
  const type = response.headers.get('content-type') ?? '';
  const status = `${response.status} ${response.statusText}`.trim();
  if (response.headers.has(wire.bytesKind)) {
    await offerDownload(form, response, wire);
    return showResult(form, status, false);
  }
  if (type.startsWith(wire.linesType) && response.body)
    return showStream(form, response.body, status);
  const text = await response.text();
  if (!type.includes('json') || text === '') return showResult(form, status, !response.ok, text);
  const value = JSON.parse(text);
  if (!type.startsWith(wire.problemType))
    return showResult(form, status, !response.ok, JSON.stringify(value, null, 2));
  const rest = showRejects(form, value.issues ?? []) || JSON.stringify(value.data, null, 2);
  showResult(form, `${value.status} ${value.detail ?? value.title}`, true, rest);
}

/** The form's button starts a call, or aborts the one in flight. */
export function handleSubmit(form: HTMLFormElement, wire: Wire): void {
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
      const plan = planOf(readCall(form, wire), wire);
      const started = performance.now();
      await showResponse(form, await sendPlan(plan, running.signal), wire);
      time.textContent = `${Math.round(performance.now() - started)} ms`;
    } catch (error) {
      const shown = findOne('.result', form).textContent ?? '';
      showResult(form, running.signal.aborted ? say('Stopped') : errorText(error), true, shown);
    }
    running = undefined;
    button.textContent = say('Call');
  });
}

export function startForm(form: HTMLFormElement, wire: Wire): void {
  handleSubmit(form, wire);
  const examples = form.querySelector<HTMLSelectElement>('.examples');
  if (!examples) return;
  fillForm(form, examples.value);
  examples.addEventListener('input', () => fillForm(form, examples.value));
}

/** A large page keeps each form in a template until it is needed. */
export function addFormsNearView(wire: Wire): void {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const template = isIntersecting && target.querySelector('template');
        if (!template) continue;
        observer.unobserve(target);
        template.replaceWith(template.content);
        startForm(findOne<HTMLFormElement>('form', target), wire);
      }
    },
    { rootMargin: '100%' },
  );
  for (const article of findAll('.large article')) observer.observe(article);
}

export function startPage(wire: Wire): void {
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

  for (const form of findAll<HTMLFormElement>('form')) startForm(form, wire);
  addFormsNearView(wire);
  document.addEventListener('input', () => showCommands(wire));
  document.addEventListener('toggle', () => showCommands(wire), { capture: true });
}

/**
 * What the reference page runs in the browser. To prevent XSS, it only ever sets `textContent`.
 * The page gets the source text of each export, so this file holds exported functions and types
 * only: no imports, and no top-level variables.
 */

/** The names that the wire format gives to a header and two media types. */
interface Wire {
  readonly dryRun: string;
  readonly linesType: string;
  readonly problemType: string;
}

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
    const text = `${article.id} ${findOne('.manual', article).textContent}`.toLowerCase();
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
  try {
    return 'json' in control.dataset ? JSON.parse(control.value) : control.value;
  } catch {
    return control.value;
  }
}

export function sendForm(
  form: HTMLFormElement,
  signal: AbortSignal,
  wire: Wire,
): Promise<Response> {
  const server = findOne<Control>('#server').value;
  if (!server) {
    findOne<HTMLDetailsElement>('#connection').open = true;
    throw new Error('Give the address of the server, at the top of the page.');
  }
  const headers = new Headers({ 'content-type': 'application/json' });
  const lines = findOne<Control>('#headers').value.matchAll(/^\s*([^:\s]+)\s*:(.*)$/gm);
  for (const [, name = '', value = ''] of lines) headers.append(name, value);
  if (form.querySelector<HTMLInputElement>('.dry-run')?.checked) headers.set(wire.dryRun, 'true');
  const params = findAll<Control>('[data-param]', form)
    .filter((control) => control.value !== '')
    .map((control) => [control.dataset.param, readControl(control)]);
  const body = JSON.stringify(Object.fromEntries(params));
  const url = server.replace(/\/?$/, '/') + form.dataset.path;
  return fetch(url, { method: 'POST', headers, body, signal });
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
): Promise<void> {
  const maxCharacters = 100_000;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    text = (text + step.value).slice(-maxCharacters);
    showResult(form, 'Streaming', false, text);
    await new Promise(requestAnimationFrame);
  }
  const failed = /^\{"\$error"/m.test(text);
  showResult(form, failed ? 'The stream failed' : '200 OK', failed, text);
}

export async function showResponse(
  form: HTMLFormElement,
  response: Response,
  wire: Wire,
): Promise<void> {
  const type = response.headers.get('content-type') ?? '';
  if (type.startsWith(wire.linesType) && response.body) return showStream(form, response.body);
  const text = await response.text();
  if (!type.includes('json'))
    return showResult(form, `${response.status} ${response.statusText}`.trim(), !response.ok, text);
  const value = JSON.parse(text);
  if (!type.startsWith(wire.problemType))
    return showResult(form, '200 OK', false, JSON.stringify(value, null, 2));
  const rest = showRejects(form, value.issues ?? []) || JSON.stringify(value.data, null, 2);
  showResult(form, `${value.status} ${value.detail ?? value.title}`, true, rest);
}

/** The form's button starts a call, or aborts the one in flight. */
export function handleSubmit(form: HTMLFormElement, wire: Wire): void {
  const button = findOne('button', form);
  let running: AbortController | undefined;
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (running) return running.abort();
    running = new AbortController();
    button.textContent = 'Stop';
    showRejects(form, []);
    showResult(form, '', false);
    try {
      await showResponse(form, await sendForm(form, running.signal, wire), wire);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      const shown = findOne('.result', form).textContent ?? '';
      showResult(form, running.signal.aborted ? 'Stopped' : message, true, shown);
    }
    running = undefined;
    button.textContent = 'Call';
  });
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

  for (const form of findAll<HTMLFormElement>('form')) handleSubmit(form, wire);
}

/** Shows a response. To prevent XSS, it only ever sets `textContent`. */
import {
  BYTES_KIND,
  BYTES_TYPE,
  CONTROL_START,
  LINES_TYPE,
  PROBLEM_TYPE,
} from '../../../../endpoint/wire-format.js';
import { type Control, findAll, findOne } from './elements.js';
import { say } from './say.js';

interface Issue {
  readonly path: readonly (string | number)[];
  readonly message: string;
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

function formatIssues(issues: readonly Issue[]): string {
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

/** A line of a stream without its heartbeats and its wrapping, and whether it ends the stream. */
function readLine(line: string): { shown: string; ending?: 'error' | 'end' } {
  if (!line.startsWith(CONTROL_START)) return { shown: line.trim() };
  const { $wait: _, ...control } = JSON.parse(line);
  if ('$end' in control) return { shown: '', ending: 'end' };
  const shown = JSON.stringify('$item' in control ? control.$item : control);
  return '$error' in control ? { shown, ending: 'error' } : { shown };
}

async function showStream(
  form: HTMLFormElement,
  body: NonNullable<Response['body']>,
  status: string,
): Promise<void> {
  const maxCharacters = 100_000;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let [items, unfinished] = ['', ''];
  let last: string | undefined;
  showResult(form, say('Streaming'), false);
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    const lines = step.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    if (lines.length === 0) continue;
    for (const { shown, ending } of lines.map(readLine)) {
      items += shown && `${shown}\n`;
      last ??= ending;
    }
    items = items.slice(-maxCharacters);
    showResult(form, say('Streaming'), false, items);
    await new Promise(requestAnimationFrame);
  }
  const failed = last === 'error';
  // Only a call to a default address asks for the end marker.
  const isCut = form.dataset.route ? unfinished.trim() !== '' : last === undefined;
  const verdict = failed
    ? say('The stream failed')
    : isCut
      ? say('The stream was cut short')
      : status;
  showResult(form, verdict, failed || isCut, items);
}

async function offerDownload(form: HTMLFormElement, response: Response): Promise<void> {
  const disposition = response.headers.get('content-disposition') ?? '';
  const [, exact] = /filename\*=UTF-8''([^;]*)/.exec(disposition) ?? [];
  const [, plain = 'result'] = /filename="(.*?)"/.exec(disposition) ?? [];
  const name = exact ? decodeURIComponent(exact) : plain;
  // With its own type, HTML that was opened from the link would run as this origin.
  const blob = new Blob([await response.blob()], { type: BYTES_TYPE });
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

export async function showResponse(form: HTMLFormElement, response: Response): Promise<void> {
  if (response.type === 'opaqueredirect')
    return showResult(form, say('A redirect, which this page does not follow'), false);
  const type = response.headers.get('content-type') ?? '';
  const status = `${response.status} ${response.statusText}`.trim();
  if (response.headers.has(BYTES_KIND)) {
    await offerDownload(form, response);
    return showResult(form, status, false);
  }
  if (type.startsWith(LINES_TYPE) && response.body) return showStream(form, response.body, status);
  const text = await response.text();
  if (!type.includes('json') || text === '') return showResult(form, status, !response.ok, text);
  const value = JSON.parse(text);
  if (!type.startsWith(PROBLEM_TYPE))
    return showResult(form, status, !response.ok, JSON.stringify(value, null, 2));
  const rest = showRejects(form, value.issues ?? []) || JSON.stringify(value.data, null, 2);
  showResult(form, `${value.status} ${value.detail ?? value.title}`, true, rest);
}

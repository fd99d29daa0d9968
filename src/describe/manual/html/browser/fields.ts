/** Fills a form's fields, and reads a call from them. */
import { DRY_RUN } from '../../../../endpoint/wire-format.js';
import { type Control, findAll, findOne } from './elements.js';
import { faultIn } from './json-faults.js';
import type { Call } from './request.js';
import { say } from './say.js';

/** A typo in a field of JSON. */
export class JsonError extends Error {
  readonly control: HTMLInputElement | HTMLTextAreaElement;
  readonly index: number;

  constructor(control: HTMLInputElement | HTMLTextAreaElement) {
    const index = faultIn(control.value);
    const lines = control.value.slice(0, index).split('\n');
    const [line, column] = [lines.length, (lines.at(-1)?.length ?? 0) + 1];
    const { param = '' } = control.dataset;
    super(say('{0} is not valid JSON at line {1}, column {2}.', param, `${line}`, `${column}`));
    this.control = control;
    this.index = index;
  }
}

/** A plain word in a field that may hold one is sent as text, so that the server judges it. */
function readControl(control: Control): unknown {
  if (control instanceof HTMLInputElement && control.files)
    return control.multiple ? [...control.files] : control.files[0];
  try {
    return 'json' in control.dataset ? JSON.parse(control.value) : control.value;
  } catch {
    const isTypo = control.dataset.json === 'only' || /^\s*[[{]/.test(control.value);
    if (isTypo && !(control instanceof HTMLSelectElement)) throw new JsonError(control);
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

export function readCall(form: HTMLFormElement): Call {
  const server = findOne<Control>('#server').value;
  if (!server) {
    findOne<HTMLDetailsElement>('#connection').open = true;
    throw new Error(say('Give the address of the server, at the top of the page.'));
  }
  const lines = findOne<Control>('#headers').value.matchAll(/^\s*([^:\s]+)\s*:(.*)$/gm);
  const shared = Array.from(lines, ([, name = '', value = '']): [string, string] => [name, value]);
  const own = findAll<Control>('[data-header]', form)
    .filter(({ value }) => value !== '')
    .map(({ dataset, value }): [string, string] => [dataset.header?.toLowerCase() ?? '', value]);
  // A method's own field replaces a header of the whole page.
  const isReplaced = (name: string): boolean => own.some(([one]) => one === name.toLowerCase());
  const headers = [...shared.filter(([name]) => !isReplaced(name)), ...own];
  if (form.querySelector<HTMLInputElement>('.dry-run')?.checked) headers.push([DRY_RUN, 'true']);
  const { path = '', route, schemes = '' } = form.dataset;
  const credentials = findAll<Control>('[data-scheme]')
    .filter(({ value, dataset }) => value && schemes.split(' ').includes(dataset.scheme ?? ''))
    .map(({ value, dataset: { place = '', name = '' } }) => ({ place, name, value: value.trim() }));
  const filled = findAll<Control>('[data-param]', form).filter(({ value }) => value !== '');
  const params = new Map(filled.map((one) => [one.dataset.param ?? '', readControl(one)]));
  const places = new Map(
    findAll<Control>('[data-place] > [data-param]', form).map((one) => {
      const { place = '', name = '' } = one.parentElement?.dataset ?? {};
      return [one.dataset.param ?? '', { place, name }];
    }),
  );
  return { server, path, route, params, places, headers, credentials };
}

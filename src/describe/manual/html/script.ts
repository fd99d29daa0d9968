/** What the reference page runs in the browser. It only ever sets `textContent`. */
import { DRY_RUN, LINES_TYPE, PROBLEM_TYPE } from '../../../endpoint/wire-format.js';

const SEARCH = String.raw`
search.addEventListener('input', () => {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const link of all('nav a')) {
    const article = document.getElementById(link.getAttribute('href').slice(1));
    const text = (article.id + ' ' + article.querySelector('.manual').textContent).toLowerCase();
    link.hidden = article.hidden = !words.every((word) => text.includes(word));
  }
  for (const topic of all('.topic')) {
    topic.hidden = search.value !== '' && !topic.querySelector(':scope > :is(a, article):not([hidden])');
  }
  nothing.hidden = all('article:not([hidden])').length > 0;
});`;

const REQUEST = String.raw`
// Text that is not JSON is sent as it is, so that the server says what is wrong with it.
function valueOf(control) {
  try {
    return 'json' in control.dataset ? JSON.parse(control.value) : control.value;
  } catch {
    return control.value;
  }
}

function send(form, signal) {
  if (!server.value) {
    connection.open = true;
    throw new Error('Give the address of the server, at the top of the page.');
  }
  const sent = new Headers({ 'content-type': 'application/json' });
  for (const [, name, value] of headers.value.matchAll(/^\s*([^:\s]+)\s*:(.*)$/gm)) sent.append(name, value);
  if (form.querySelector('.dry-run')?.checked) sent.set('${DRY_RUN}', 'true');
  const filled = all('[data-param]', form).filter((control) => control.value !== '');
  const body = JSON.stringify(Object.fromEntries(filled.map((control) => [control.dataset.param, valueOf(control)])));
  return fetch(server.value.replace(/\/?$/, '/') + form.dataset.path, { method: 'POST', headers: sent, body, signal });
}`;

const ANSWER = String.raw`
const SHOWN_OF_STREAM = 100000;

function show(form, status, isFailure, text = '') {
  Object.assign(form.querySelector('.status'), { textContent: status, className: isFailure ? 'status failed' : 'status' });
  Object.assign(form.querySelector('.result'), { textContent: text, hidden: text === '' });
}

// Puts each issue beside its field, and returns those that have none.
function showRejects(form, issues) {
  const controls = all('[data-param]', form);
  const textOf = (path, message) => (path.length > 0 ? path.join('.') + ': ' : '') + message;
  for (const control of controls) {
    const own = issues.filter(({ path }) => path[0] === control.dataset.param);
    control.setAttribute('aria-invalid', own.length > 0);
    control.nextElementSibling.textContent = own.map(({ path, message }) => textOf(path.slice(1), message)).join('\n');
  }
  const others = issues.filter(({ path }) => !controls.some((control) => control.dataset.param === path[0]));
  return others.map(({ path, message }) => textOf(path, message)).join('\n');
}

async function showStream(form, response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = '';
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    text = (text + step.value).slice(-SHOWN_OF_STREAM);
    show(form, 'Streaming', false, text);
    await new Promise(requestAnimationFrame);
  }
  const hasFailed = /^\{"\$error"/m.test(text);
  show(form, hasFailed ? 'The stream failed' : '200 OK', hasFailed, text);
}

async function showAnswer(form, response) {
  const type = response.headers.get('content-type') ?? '';
  if (type.startsWith('${LINES_TYPE}')) return showStream(form, response);
  const text = await response.text();
  if (!type.includes('json')) return show(form, (response.status + ' ' + response.statusText).trim(), !response.ok, text);
  const value = JSON.parse(text);
  if (!type.startsWith('${PROBLEM_TYPE}')) return show(form, '200 OK', false, JSON.stringify(value, null, 2));
  const rest = showRejects(form, value.issues ?? []) || JSON.stringify(value.data, null, 2);
  show(form, value.status + ' ' + (value.detail ?? value.title), true, rest);
}`;

export const SCRIPT = `
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const [search, server, headers, connection, nothing] = ['search', 'server', 'headers', 'connection', 'nothing'].map(
  (id) => document.getElementById(id),
);
${SEARCH}
${REQUEST}
${ANSWER}

if (location.protocol.startsWith('http')) server.value = location.origin + location.pathname.replace(/[^/]*\\.html?$/, '');

// A server does not know its public address, so its page is told here what a command should call.
for (const command of /^https?:[\\w:/.-]+$/.test(server.value) ? all('pre.sh') : []) {
  command.textContent = command.textContent.replace(/^mcbain call URL/, 'mcbain call ' + server.value);
}

for (const form of all('form')) {
  const button = form.querySelector('button');
  let running;
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (running) return running.abort();
    running = new AbortController();
    button.textContent = 'Stop';
    showRejects(form, []);
    show(form, '', false);
    try {
      await showAnswer(form, await send(form, running.signal));
    } catch (error) {
      show(form, running.signal.aborted ? 'Stopped' : error.message, true, form.querySelector('.result').textContent);
    }
    running = undefined;
    button.textContent = 'Call';
  });
}
`;

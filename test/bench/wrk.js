import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { createProject } from './project.js';

const quote = (text) => (text === undefined ? 'nil' : `[==[${text}]==]`);

/** A wrk script that sends these requests in turn. One without a `path` goes to the URL's. */
export function scriptOf(requests) {
  const lines = requests.map(({ method, path, headers = {}, body }) => {
    const fields = Object.entries(headers).map(([name, value]) => `["${name}"] = ${quote(value)}`);
    return `wrk.format("${method}", ${quote(path)}, { ${fields.join(', ')} }, ${quote(body)})`;
  });
  const source = `local requests, at = nil, 0
init = function() requests = { ${lines.join(',\n')} } end
request = function() at = at % #requests + 1; return requests[at] end`;
  return `${createProject({ 'requests.lua': source })}/requests.lua`;
}

/** Runs for a second. `failed` counts the answers with a status of 400 or more. */
export async function wrk(url, script) {
  const { stdout } = await promisify(execFile)('wrk', ['-t1', '-c32', '-d1s', '-s', script, url]);
  const figure = (pattern) => Number(pattern.exec(stdout)?.[1] ?? 0);
  return {
    rate: figure(/Requests\/sec:\s*([\d.]+)/),
    sent: figure(/(\d+) requests in/),
    failed: figure(/3xx responses: (\d+)/),
  };
}

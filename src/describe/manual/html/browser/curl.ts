/** Writes a request as a curl command. */
import type { Plan } from './request.js';

/** For a POSIX shell. */
function shellWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `-F` would read a file for a text that starts with `@` or `<`, and split a bare file name at `,` or `;`. */
function curlField([name, value]: [string, string | File]): string[] {
  if (typeof value === 'string') return ['--form-string', `${name}=${value}`];
  const type = value.type && `;type=${value.type}`;
  return ['-F', `${name}=@"${value.name.replace(/["\\]/g, '\\$&')}"${type}`];
}

/** curl reads `@-` from standard input, so a file is named from its folder. */
function bodyLines(body: Plan['body']): string[][] {
  if (body instanceof File) return [['--data-binary', `@./${body.name}`]];
  return typeof body === 'string' ? [['--data-raw', body]] : (body ?? []).map(curlField);
}

export function curlOf({ verb, url, headers, cookies, body }: Plan): string {
  const verbWords =
    verb === 'HEAD'
      ? ['--head']
      : verb === (body === undefined ? 'GET' : 'POST')
        ? []
        : ['-X', verb];
  const lines = [
    ['curl', ...verbWords, ...(/[[{]/.test(url) ? ['--globoff'] : []), url],
    ...[...headers].map(([name, value]) => ['-H', value ? `${name}: ${value}` : `${name};`]),
    ...(cookies.length > 0 ? [['-H', `cookie: ${cookies.join('; ')}`]] : []),
    ...bodyLines(body),
  ];
  return lines.map((words) => words.map(shellWord).join(' ')).join(' \\\n  ');
}

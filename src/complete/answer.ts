import type { Answer, CompletionWord } from '../core/declare/completion.types.js';
import { isObject, propertyOf } from '../core/values/type-guards.js';

/** The timeout for a completer, while the user waits at the prompt. */
export const COMPLETION_TIMEOUT_MS = 2000;

export const NO_ANSWER: Answer = { words: [] };

function wordsIn(item: unknown): CompletionWord[] {
  const { word, summary } = isObject(item) ? item : { word: item, summary: undefined };
  if (typeof word !== 'string' && typeof word !== 'number') return [];
  return [
    summary && typeof summary === 'string'
      ? { word: String(word), summary }
      : { word: String(word) },
  ];
}

/** Normalizes the result of a completer or a server. Files are listed later, on the user's machine. */
export function toAnswer(completion: unknown): Answer {
  const given = Array.isArray(completion) ? { words: completion } : completion;
  if (!isObject(given)) return { words: [] };
  if (given.files) {
    const extensions = propertyOf(given.files, 'extensions');
    return {
      words: [],
      files: {
        onlyFolders: Boolean(propertyOf(given.files, 'onlyFolders')),
        extensions: Array.isArray(extensions) ? extensions.map(String) : undefined,
      },
    };
  }
  const words = Array.isArray(given.words) ? given.words.flatMap(wordsIn) : [];
  return given.static === true ? { words, static: true } : { words };
}

/** Resolves to no words if the answer takes longer than `ms`. */
export function withAnswerTimeout(
  answer: Promise<Answer>,
  ms = COMPLETION_TIMEOUT_MS,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, NO_ANSWER);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

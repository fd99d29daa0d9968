import type { Answer, CompletionWord } from '../core/declare/completion.types.js';

/** How long a user is kept waiting at the prompt. */
export const PATIENCE_MS = 2000;

export const NO_ANSWER: Answer = { words: [] };

function wordsIn(item: unknown): CompletionWord[] {
  const { word, summary } =
    typeof item === 'object' ? Object(item) : { word: item, summary: undefined };
  if (typeof word !== 'string' && typeof word !== 'number') return [];
  return [
    summary && typeof summary === 'string'
      ? { word: String(word), summary }
      : { word: String(word) },
  ];
}

/** Whatever a completer or a server gave, in one shape. Files are left for the user's side to list. */
export function toAnswer(completion: unknown): Answer {
  const given = Array.isArray(completion) ? { words: completion } : Object(completion);
  if (given.files) {
    const { onlyFolders, extensions } = given.files;
    return {
      words: [],
      files: {
        onlyFolders: Boolean(onlyFolders),
        extensions: Array.isArray(extensions) ? extensions.map(String) : undefined,
      },
    };
  }
  const words = Array.isArray(given.words) ? given.words.flatMap(wordsIn) : [];
  return given.static === true ? { words, static: true } : { words };
}

/** Gives up on an answer that takes too long. */
export function inTime(answer: Promise<Answer>, ms = PATIENCE_MS): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, NO_ANSWER);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

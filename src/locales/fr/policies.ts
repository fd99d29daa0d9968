/** The errors and the header of `rateLimit` and `idempotent`. */
export const POLICIES: Readonly<Record<string, string>> = {
  'Too many calls. Try again later.': 'Trop d’appels. Réessayez plus tard.',
  'Send an Idempotency-Key header of 1 to 255 visible ASCII characters.':
    'Envoyez un en-tête Idempotency-Key de 1 à 255 caractères ASCII visibles.',
  'A call with this idempotency key is still running. Try again later.':
    'Un appel avec cette clé d’idempotence est encore en cours. Réessayez plus tard.',
  'The call with this idempotency key has run, but its result could not be kept.':
    'L’appel avec cette clé d’idempotence a eu lieu, mais son résultat n’a pas pu être conservé.',
  'This idempotency key was used with other parameters. Send a new one.':
    'Cette clé d’idempotence a servi avec d’autres paramètres. Envoyez-en une nouvelle.',
  'A unique text, such as a UUID. A retry with the same one gets the first answer.':
    'Un texte unique, tel qu’un UUID. Une nouvelle tentative avec le même reçoit la première réponse.',
};

/** The errors that a caller gets, over any transport. */
export const CALLS: Readonly<Record<string, string>> = {
  'Parameters failed validation': 'Les paramètres ne sont pas valides',
  'Topic {name} does not exist': 'La rubrique {name} n’existe pas',
  'Topic {topic} does not provide a method named {name}':
    'La rubrique {topic} ne fournit aucune méthode nommée {name}',
  '{api} has no topic, method or type named {name}':
    '{api} n’a aucune rubrique, aucune méthode ni aucun type du nom de {name}',
  '{method} is a method, so nothing is under it':
    '{method} est une méthode et ne contient donc rien',
  'Illegal namespace {name}': 'Espace de noms incorrect : {name}',
  'Illegal namespace: the name must be a string, not {type}':
    'Espace de noms incorrect : le nom doit être une chaîne, et non {type}',
  '{name} answered {status} in place of a result, which only a plain HTTP request can take':
    '{name} a répondu {status} au lieu d’un résultat, ce que seule une requête HTTP simple peut recevoir',
  'Method {name} does not support a dry run': 'La méthode {name} ne permet pas de simulation',
  'Did you mean {name}?': 'Vouliez-vous dire {name} ?',
  '{+message} Did you mean {name}?': '{+message} Vouliez-vous dire {name} ?',
  'The parameters nest more than {count} levels deep':
    'Les paramètres sont imbriqués sur plus de {count} niveaux',
  'The fields of {name} do not make one value. Write name[key], name[] or name[0][key].':
    'Les champs de {name} ne forment pas une seule valeur. Écrivez nom[clé], nom[] ou nom[0][clé].',
  'The files do not match their paths in the parameters':
    'Les fichiers ne correspondent pas à leurs chemins dans les paramètres',
  'Send { method, keys, word, params }, where keys is a list of names':
    'Envoyez { method, keys, word, params }, où keys est une liste de noms',
  'No answer came from the API behind this server':
    'L’API située derrière ce serveur n’a pas répondu',
  'The Host header is not the name of a host': 'L’en-tête Host n’est pas un nom d’hôte',
  'A function given as log must return a logger, such as console.':
    'Une fonction donnée comme log doit renvoyer un journal, tel que console.',
  'The mount at {path} must return a Response.':
    'Le gestionnaire monté sur {path} doit renvoyer un objet Response.',
  'The body of a Response must be a stream of bytes.':
    'Le corps d’un objet Response doit être un flux d’octets.',
  'The body of a Response does not have the {length} bytes of its Content-Length.':
    'Le corps d’un objet Response n’a pas les {length} octets de son Content-Length.',
  'The server is overloaded': 'Le serveur est surchargé',
  'The server is not ready': 'Le serveur n’est pas prêt',
  'The server is shutting down': 'Le serveur est en cours d’arrêt',

  // JSON
  'The body is not valid UTF-8': 'Le corps n’est pas en UTF-8 valide',
  'The body is not valid JSON': 'Le corps n’est pas du JSON valide',
  'The body is not valid JSON at {+position}': 'Le corps n’est pas du JSON valide à la {+position}',
  'position {offset} (line {line}, column {column})':
    'position {offset} (ligne {line}, colonne {column})',
  'write a backslash as \\\\': 'écrivez une barre oblique inverse sous la forme \\\\',
  'expected the closing quote of a string': 'il manque le guillemet fermant d’une chaîne',
  'expected a key in double quotes': 'une clé entre guillemets doubles est attendue',
  'expected a colon': 'un deux-points est attendu',
  'expected a value': 'une valeur est attendue',
  'expected nothing after the value': 'rien n’est attendu après la valeur',
  'expected a comma or {bracket}': 'une virgule ou {bracket} est attendu',
  'JSON has no comments': 'JSON n’admet pas de commentaires',

  // HTTP
  'Nothing is at {path}.': 'Il n’y a rien à l’adresse {path}.',
  'Nothing is at {path}. The API is under {base}.':
    'Il n’y a rien à l’adresse {path}. L’API se trouve sous {base}.',
  'Nothing is at {path}. No route has that path.':
    'Il n’y a rien à l’adresse {path}. Aucune route n’a ce chemin.',
  'This server takes no calls by name. Use one of its declared routes.':
    'Ce serveur n’accepte pas d’appel par nom. Utilisez l’une de ses routes déclarées.',
  'Nothing is at {path}. No route or method has that path.':
    'Il n’y a rien à l’adresse {path}. Aucune route ni méthode n’a ce chemin.',
  'Nothing is at {path}. The path of a method is /topic/method.':
    'Il n’y a rien à l’adresse {path}. Le chemin d’une méthode est /rubrique/méthode.',
  'This path takes only {verbs}': 'Ce chemin n’accepte que {verbs}',
  'The path is not percent-encoded UTF-8': 'Le chemin n’est pas en UTF-8 avec encodage-pourcent',
  'The query is not percent-encoded UTF-8':
    'La chaîne de requête n’est pas en UTF-8 avec encodage-pourcent',
  'The form is not percent-encoded UTF-8':
    'Le formulaire n’est pas en UTF-8 avec encodage-pourcent',
  'Parameter {name} is part of a path, so it cannot have . or .. as a segment':
    'Le paramètre {name} fait partie d’un chemin, et ne peut donc avoir ni . ni .. comme segment',
  'The path cannot have . or .. as a segment': 'Le chemin ne peut avoir ni . ni .. comme segment',
  'The body is over {count} bytes': 'Le corps dépasse {count} octets',
  'The request did not arrive in {count} ms': 'La requête n’est pas arrivée en {count} ms',
  'The request was cut off': 'La requête a été interrompue',
  'Send the parameters as {type}': 'Envoyez les paramètres en {type}',
  'Send the parameters as {types} or {type}': 'Envoyez les paramètres en {types} ou {type}',
  'Send the parameters in UTF-8': 'Envoyez les paramètres en UTF-8',
  'Send the body without a Content-Encoding': 'Envoyez le corps sans Content-Encoding',
  'A {verb} takes its parameters in the query, but {name} is in the body':
    'Un {verb} prend ses paramètres dans l’URL, mais {name} est dans le corps',
  'A {verb} takes its parameters in the body, but {name} is in the query':
    'Un {verb} prend ses paramètres dans le corps, mais {name} est dans l’URL',
  'Send parameter {name} only in the header {header}':
    'N’envoyez le paramètre {name} que dans l’en-tête {header}',
  'Send parameter {name} only in the cookie {cookie}':
    'N’envoyez le paramètre {name} que dans le cookie {cookie}',
  'Send parameter {name} only in the query': 'N’envoyez le paramètre {name} que dans l’URL',
  'Send parameter {name} only as the whole body':
    'N’envoyez le paramètre {name} que comme corps entier',
  'A gateway cannot pass on a body as a stream. Declare it as bytes, or serve the API itself.':
    'Une passerelle ne peut pas transmettre un corps en flux. Déclarez-le en octets, ou servez l’API elle-même.',
  'A DELETE takes its parameters in the query': 'Un DELETE prend ses paramètres dans l’URL',
  'The body is JSON, so send it as application/json':
    'Le corps est du JSON : envoyez-le en application/json',
  'The Content-Type lacks its boundary. Let your HTTP client set it.':
    'Il manque boundary dans le Content-Type. Laissez votre client HTTP le définir.',
  'The form has over {count} parts': 'Le formulaire a plus de {count} parties',
  'The boundary is over {count} characters': 'Le délimiteur (boundary) dépasse {count} caractères',
  'The headers of a part are over {count} bytes':
    'Les en-têtes d’une partie dépassent {count} octets',
  'The field {name} is not valid {charset}': 'Le champ {name} n’est pas en {charset} valide',
  'Send each part without a Content-Transfer-Encoding':
    'Envoyez chaque partie sans Content-Transfer-Encoding',
  'The body is not valid multipart/form-data': 'Le corps n’est pas du multipart/form-data valide',
  'The fields that are not files are over {count} bytes':
    'Les champs autres que des fichiers dépassent {count} octets',
  'This server does not answer as {name}. List that name in its hosts.':
    'Ce serveur ne répond pas sous le nom {name}. Ajoutez ce nom à son option hosts.',
  'This request comes from another site. To allow it, list its origin in cors.':
    'Cette requête vient d’un autre site. Pour l’autoriser, ajoutez son origine à cors.',
  'The description of this API is not open to you':
    'Vous n’avez pas accès à la description de cette API',

  // JSON-RPC
  'A request must be an object': 'Une requête doit être un objet',
  'A request must have "jsonrpc": "2.0"': 'Une requête doit contenir "jsonrpc": "2.0"',
  'method must be a string': 'method doit être une chaîne',
  'id must be a string, a number or null': 'id doit être une chaîne, un nombre ou null',
  'params must be an object or an array': 'params doit être un objet ou une liste',
  '{method} takes {count} parameters by position, but got {given}':
    '{method} prend {count} paramètres par position, mais en a reçu {given}',
  '{method} gives a stream, which JSON-RPC cannot carry. Call it at its own address.':
    '{method} renvoie un flux, que JSON-RPC ne peut pas transporter. Appelez cette méthode à sa propre adresse.',
  'The body is empty': 'Le corps est vide',
  'The batch is empty': 'Le lot est vide',
  'A batch must be an array': 'Un lot doit être une liste',
  'A batch holds up to {count} calls': 'Un lot contient au plus {count} appels',

  // Sockets
  'headers must be an object of texts': 'headers doit être un objet de chaînes',
  'A call on this socket cannot set the header {name}. List it in allowHeaders.':
    'Un appel sur ce socket ne peut pas définir l’en-tête {name}. Ajoutez-le à allowHeaders.',
  'A call cannot replace the header {name} of the handshake':
    'Un appel ne peut pas remplacer l’en-tête {name} de la requête de connexion',
  'The answers on this connection are not being read':
    'Les réponses de cette connexion ne sont pas lues',
  'A connection takes up to {count} calls at once':
    'Une connexion accepte au plus {count} appels à la fois',

  // Events
  'Some events are no longer available. Subscribe again without an id, and reload.':
    'Certains événements ne sont plus disponibles. Réabonnez-vous sans identifiant, puis rechargez les données.',
  'The event bus is closed.': 'Le bus d’événements est fermé.',

  // NATS
  'The worker has too many calls. This one has not run.':
    'Le worker a trop d’appels. Celui-ci n’a pas été exécuté.',
  'This API does not describe itself': 'Cette API ne fournit pas sa description',
  'The time that the caller allowed has run out': 'Le délai accordé par l’appelant est écoulé',
  '{header} must be a whole number of milliseconds':
    '{header} doit être un nombre entier de millisecondes',
  "{method} gives a stream, which only mcbain's own client can read over NATS":
    '{method} renvoie un flux, que seul le client de mcbain peut lire sur NATS',
};

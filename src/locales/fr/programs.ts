/** The errors and warnings of a command-line program. */
export const PROGRAMS: Readonly<Record<string, string>> = {
  '{0} (at {1})': '{0} (emplacement {1})',
  'and more': 'et d’autres encore',
  'Name a subcommand of {program}:\n{list}': 'Indiquez une sous-commande de {program} :\n{list}',
  'Unknown option {flag}.': 'Option inconnue : {flag}.',
  'Unknown option {flag}. Put -- before an argument that starts with a dash.':
    'Option inconnue : {flag}. Placez -- avant un argument qui commence par un tiret.',
  '{place}: Unknown option {flag}.': '{place} : option inconnue : {flag}.',
  '{flag} needs a value.': '{flag} attend une valeur.',
  '{flag} must be true or false.': '{flag} doit valoir true ou false.',
  '{flag} must be one of {choices}.': '{flag} doit être l’une des valeurs {choices}.',
  "{flag} must look like 'Name: value'.": "{flag} doit être de la forme 'Nom: valeur'.",
  '(no version)': '(sans version)',
  'Too many arguments.': 'Trop d’arguments.',
  'Unexpected argument {word}.': 'Argument inattendu : {word}.',
  '{method} is deprecated. {+advice}': '{method} est obsolète. {+advice}',

  // Config files and variables
  '{variable} has a {quote} that is never closed.':
    '{variable} contient un {quote} qui n’est jamais fermé.',
  '{variable} can hold only options.': '{variable} ne peut contenir que des options.',
  '{place}: a section must be [profile=NAME], [subcommand=NAME] or both.':
    '{place} : une section doit être [profile=NOM], [subcommand=NOM] ou les deux.',
  '{place}: a section header must end with ].':
    '{place} : un en-tête de section doit se terminer par ].',
  '{place}: write a setting as key = value.':
    '{place} : écrivez un réglage sous la forme clé = valeur.',
  '{place}: the value of {key} has a quote that is never closed.':
    '{place} : la valeur de {key} contient un guillemet qui n’est jamais fermé.',
  '{place}: there is no subcommand {name}.': '{place} : la sous-commande {name} n’existe pas.',
  '{place}: {name} cannot be set in a config file.':
    '{place} : {name} ne peut pas figurer dans un fichier de configuration.',
  '{place}: the program has no option {name}.': '{place} : le programme n’a pas d’option {name}.',
  '{place}: {subcommand} has no option {name}.': '{place} : {subcommand} n’a pas d’option {name}.',
  '{place} has a Windows path in double quotes. Write each backslash as \\\\, or use single quotes.':
    '{place} contient un chemin Windows entre guillemets doubles. Écrivez chaque barre oblique inverse sous la forme \\\\, ou utilisez des guillemets simples.',
  'There is no profile {name} in {files}.': 'Il n’y a pas de profil {name} dans {files}.',
  'There is no profile {name} in any config file.':
    'Aucun fichier de configuration n’a de profil {name}.',
  '{+message} The profiles are:{list}': '{+message} Les profils sont :{list}',

  // Files, JSON and YAML
  'Cannot read {name}: {+reason}.': 'Impossible de lire {name} : {+reason}.',
  'Cannot read standard input: {+reason}.': 'Impossible de lire l’entrée standard : {+reason}.',
  'Cannot read the file for {name}: {+reason}.':
    'Impossible de lire le fichier de {name} : {+reason}.',
  'no such file or directory': 'aucun fichier ou dossier de ce nom',
  'permission denied': 'permission refusée',
  'it is a folder, not a file': 'c’est un dossier, et non un fichier',
  'it is over {count} MiB': 'sa taille dépasse {count} Mio',
  'The name of the file for {name} is empty.': 'Le nom du fichier de {name} est vide.',
  'Only one parameter can read standard input.': 'Un seul paramètre peut lire l’entrée standard.',
  '{name} is not UTF-8 or UTF-16 text. Save it as UTF-8.':
    '{name} n’est pas du texte en UTF-8 ou en UTF-16. Enregistrez-le en UTF-8.',
  '{name} is not valid JSON: {+reason}.': '{name} n’est pas du JSON valide : {+reason}.',
  '{name} is not valid JSON at {+position}: {+reason}.':
    '{name} n’est pas du JSON valide à la {+position} : {+reason}.',
  '{name} is not valid YAML: {+reason}.': '{name} n’est pas du YAML valide : {+reason}.',
  '{name} is not valid YAML at {+position}.': '{name} n’est pas du YAML valide à la {+position}.',
  '{name} is not valid YAML at {+position}: {+reason}.':
    '{name} n’est pas du YAML valide à la {+position} : {+reason}.',
  'it nests more than {count} levels deep': 'l’imbrication dépasse {count} niveaux',
  'a tag is unknown or does not suit its value. Text that starts with ! needs quotes':
    'une étiquette est inconnue ou ne convient pas à sa valeur. Un texte qui commence par ! doit être entre guillemets',
  'a second document starts here. Give one at a time':
    'un second document commence ici. N’en donnez qu’un à la fois',
  'an alias has no anchor before it': 'un alias n’est précédé d’aucune ancre',
  'keys must be unique': 'les clés doivent être uniques',
  'its aliases expand to too many values': 'ses alias produisent trop de valeurs',
  'each item of an ordered map must be one key and its value':
    'chaque élément d’un dictionnaire ordonné doit être une clé et sa valeur',

  // Output
  'Cannot run the pager {name}. Check PAGER.': 'Impossible de lancer {name}. Vérifiez PAGER.',
  'The viewer {name} failed. Check VIEWER. The result is in {file}.':
    'La visionneuse {name} a échoué. Vérifiez VIEWER. Le résultat se trouve dans {file}.',
  'The result is binary, so it is not shown. Redirect it with > FILE, or add --json for base64.':
    'Le résultat est binaire et n’est donc pas affiché. Redirigez-le avec > FICHIER, ou ajoutez --json pour l’obtenir en base64.',
  'An item has the key {name}, which the CSV header lacks. Use --json.':
    'Un élément a la clé {name}, absente de l’en-tête CSV. Utilisez --json.',
  'The output was closed midway, so the changes were rolled back.':
    'La sortie a été fermée en cours de route : les modifications ont été annulées.',

  // Undo
  'Undid {command}': 'Commande annulée : {command}',
  'Redid {command}': 'Commande rétablie : {command}',
  'There is nothing to undo.': 'Il n’y a rien à annuler.',
  'There is nothing to redo.': 'Il n’y a rien à rétablir.',
  '{flag} goes alone, without a subcommand or arguments.':
    '{flag} s’emploie seul, sans sous-commande ni argument.',
  'Roll back the unfinished command first, with --undo.':
    'Annulez d’abord la commande inachevée, avec --undo.',
  'Cannot redo {command}: it was undone by a method that is not undoable.':
    'Impossible de rétablir {command} : la méthode qui l’a annulée n’est pas annulable.',
  '{command} is unfinished. Before other changes, run {program} --undo to roll it back, or delete {file} to keep things as they are.':
    'La commande {command} est inachevée. Avant toute autre modification, lancez {program} --undo pour l’annuler, ou supprimez {file} pour tout laisser en l’état.',
  'Cannot enter {folder}, where the change was made. Make that folder again, even empty.':
    'Impossible d’entrer dans {folder}, où la modification a été faite. Recréez ce dossier, même vide.',
  'Process {id} is still making changes. Try again when it has ended. If it is not this program, rename {file} to end in {suffix}.jsonl in place of {old}.jsonl.':
    'Le processus {id} fait encore des modifications. Réessayez quand il aura terminé. S’il ne s’agit pas de ce programme, renommez {file} pour que son nom finisse par {suffix}.jsonl au lieu de {old}.jsonl.',
  '{folder} holds {count} journals, and the limit is {limit}. Move the oldest away, from {file} on.':
    '{folder} contient {count} journaux, et la limite est de {limit}. Déplacez les plus anciens, à partir de {file}.',
  'Cannot write the journal {file}: {reason}': 'Impossible d’écrire le journal {file} : {reason}',
  'Cannot read the journal {file}: {+reason}. Repair it, or move it away.':
    'Impossible de lire le journal {file} : {+reason}. Réparez-le ou déplacez-le.',
  'The journal {file} keeps changing or vanishing. Try again when nothing else uses its folder.':
    'Le journal {file} ne cesse de changer ou de disparaître. Réessayez quand rien d’autre n’utilise son dossier.',
  'The journal {file} is a link to nothing. Move it away.':
    'Le journal {file} est un lien rompu. Déplacez-le.',
  'The journal {file} is not a regular file. Move it away.':
    'Le journal {file} n’est pas un fichier ordinaire. Déplacez-le.',
  'The journal {file} is damaged at line {line}. It is left as it is; repair it, or move it away.':
    'Le journal {file} est endommagé à la ligne {line}. Il est laissé tel quel ; réparez-le ou déplacez-le.',
  'The journal {file} has format {format}, which is newer than this program reads ({known}). Upgrade the program.':
    'Le journal {file} est au format {format}, plus récent que celui que lit ce programme ({known}). Mettez le programme à jour.',
};

import fr from 'mcbain/locales/fr';

export default {
  ...fr,
  'Lists, finds, checks and renames files.': 'Liste, cherche, vérifie et renomme des fichiers.',
  'Works on files.': 'Agit sur des fichiers.',
  'Lists the files in a folder.': 'Liste les fichiers d’un dossier.',
  'Lists the largest files first.': 'Liste les fichiers, du plus gros au plus petit.',
  'Only files changed after this.': 'Seulement les fichiers modifiés après cette date.',
  'Hidden files too.': 'Aussi les fichiers cachés.',
  'In bytes.': 'En octets.',
  'Prints each path under a folder whose name holds some text.':
    'Affiche chaque chemin d’un dossier dont le nom contient un texte donné.',
  'Prints the checksum of each file.': 'Affiche la somme de contrôle de chaque fichier.',
  'Replaces some text in the names of files.': 'Remplace un texte dans des noms de fichiers.',
  'Moves a file, if it is there.': 'Déplace un fichier, s’il existe.',
  'A new name is taken.': 'Un des nouveaux noms est déjà pris.',
};

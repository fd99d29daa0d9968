export const books: { id: number; title: string; borrower?: string }[] = [
  { id: 1, title: 'Middlemarch' },
  { id: 2, title: 'Dubliners' },
];

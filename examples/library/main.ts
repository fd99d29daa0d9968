import api from './index.js';

const library = await api.open();

async function borrow(token: string, title: string): Promise<string> {
  const { ok, value, error } = await library.safeCall(
    'books.borrow',
    { title },
    { headers: { authorization: `Bearer ${token}` } },
  );
  if (ok) return `You have ${value}.`;
  switch (error.code) {
    case 'OnLoan':
      return `Ask ${error.data.borrower} for it.`;
    case 'NoSuchBook':
      return 'Try another title.';
    default:
      return `${error.status}: ${error.message}`;
  }
}

console.log(await borrow('token-1', 'Dubliners'));
console.log(await borrow('token-2', 'Dubliners'));
console.log(await borrow('forged', 'Middlemarch'));
await library.close();

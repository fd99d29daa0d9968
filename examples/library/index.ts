import { createApi, MethodError, type Middleware, provide, topic } from 'mcbain';
import { table } from 'mcbain/schemas';

interface Member {
  readonly name: string;
}

const MEMBERS_BY_TOKEN = new Map<string | undefined, Member>([
  ['token-1', { name: 'first' }],
  ['token-2', { name: 'second' }],
]);

const books: { id: number; title: string; borrower?: string }[] = [
  { id: 1, title: 'Middlemarch' },
  { id: 2, title: 'Dubliners' },
];

const authenticate: Middleware<{ token?: string | undefined }, { member: Member }> = (
  call,
  next,
) => {
  const member = MEMBERS_BY_TOKEN.get(call.context.token);
  if (!member) throw new MethodError('Unauthorized', { status: 401, message: 'Sign in first.' });
  return next({ context: { member } });
};

const list = provide('list')
  .description('Lists the books, and who has each.')
  .readonly()
  .returns(
    table({
      fields: { id: 'integer', title: 'string', borrower: { string: true } },
      primaryKey: 'id',
    }),
  )
  .callback(() => books);

const borrow = provide('borrow')
  .description('Lends a book to the member who asks.')
  .use(authenticate)
  .signature((s) => s.param('id', 'integer').set('by', 'id'))
  .signature((s) => s.param('title', 'string').set('by', 'title'))
  .throws('NoSuchBook', { status: 404, description: 'The library has no such book.' })
  .throws('OnLoan', {
    status: 409,
    description: 'Someone else has it.',
    data: { keys: { borrower: 'string' }, required: true },
  })
  .dryRun()
  .returns('string')
  .callback((wanted, { context, dryRun, fail }) => {
    const book = books.find(({ id, title }) =>
      wanted.by === 'id' ? id === wanted.id : title === wanted.title,
    );
    if (!book) return fail('NoSuchBook');
    if (book.borrower) return fail('OnLoan', { borrower: book.borrower });
    if (!dryRun) book.borrower = context.member.name;
    return book.title;
  });

export default createApi({
  name: 'Library',
  version: '1.0.0',
  topics: { Books: topic({ methods: [list, borrow] }) },
});

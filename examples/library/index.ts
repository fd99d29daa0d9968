import { createApi, provide, topic } from 'mcbain';
import { table } from 'mcbain/schemas';
import { books } from './books.js';
import { loadMembers, member } from './members.js';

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

const borrow = member
  .provide('borrow')
  .description('Lends a book to the member who asks.')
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
  setup: loadMembers,
});

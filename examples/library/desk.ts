/** A second API, for the staff. It extends the base that the public one uses. */
import { createApi, type MiddlewareCall, middleware, topic } from 'mcbain';
import { books } from './books.js';
import { loadMembers, type Member, member } from './members.js';

const staffOnly = middleware(
  { throws: { Forbidden: { status: 403, description: 'Only the staff may do this.' } } },
  (call: MiddlewareCall<{ member: Member }>, next) =>
    call.context.member.isStaff ? next() : call.fail('Forbidden'),
);

const staff = member.use(staffOnly);

const add = staff
  .provide('add')
  .description('Adds a book, and gives its id.')
  .params({ title: { required: true, min_length: 1 } })
  .returns('integer')
  .callback(({ title }) => books.push({ id: books.length + 1, title }));

export default createApi({
  name: 'Desk',
  topics: { Books: topic({ methods: [add] }) },
  setup: loadMembers,
});

import { topic } from 'mcbain';
import * as v from 'valibot';
import { anyone, member, type Services } from './auth.js';
import { hashPassword, verifyPassword } from './passwords.js';
import { Line, Text } from './schemas.js';
import type { Account } from './store/tables.js';
import { addAccount, changeAccount, findAccount } from './store/users.js';
import { signToken } from './tokens.js';

const Secret = v.pipe(v.string(), v.nonEmpty(), v.maxLength(1024), v.metadata({ secret: true }));
const Email = v.pipe(
  v.string(),
  v.trim(),
  v.maxLength(254),
  v.rfcEmail('must be an email address'),
);
/** Some clients clear a field with null. */
const Clearable = v.nullable(Text, '');

const Credentials = v.pipe(v.object({ email: Line, password: Secret }), v.title('Credentials'));

const NewUser = v.pipe(
  v.object({ username: Line, email: Email, password: Secret }),
  v.title('NewUser'),
);

const UserChanges = v.pipe(
  v.partial(v.object({ ...NewUser.entries, bio: Clearable, image: Clearable })),
  v.minEntries(1, 'must have a field to change'),
  v.title('UserChanges'),
);

const User = v.pipe(
  v.object({
    email: v.string(),
    token: Secret,
    username: v.string(),
    bio: v.string(),
    image: v.string(),
  }),
  v.title('User'),
);

const Session = v.object({ user: User });

const EMAIL_TAKEN = { status: 422, description: 'This email is already taken.' };
const USERNAME_TAKEN = { status: 422, description: 'This username is already taken.' };

async function sessionOf(
  { id, email, username, bio, image }: Account,
  { signingKey }: Services,
): Promise<v.InferInput<typeof Session>> {
  return { user: { email, token: await signToken(id, signingKey), username, bio, image } };
}

const register = anyone
  .provide('register')
  .description('Makes an account, and signs in to it.')
  .param('user', NewUser)
  .route('POST /users', { status: 201 })
  .throws('EmailTaken', EMAIL_TAKEN)
  .throws('UsernameTaken', USERNAME_TAKEN)
  .returns(Session)
  .example({
    params: { user: { username: 'writer', email: 'writer@example.com', password: 'change me' } },
    test: false,
  })
  .example({
    summary: 'The email must be an address',
    params: { user: { username: 'writer', email: 'writer', password: 'change me' } },
    error: 'BadRequest',
  })
  .callback(async ({ user: { password, ...user } }, { context, fail }) => {
    const passwordHash = await hashPassword(password);
    const account = await addAccount(context.db, { ...user, passwordHash });
    return typeof account === 'string' ? fail(account) : sessionOf(account, context);
  });

const login = anyone
  .provide('login')
  .description('Signs in, and gives a token that lasts a week.')
  .param('user', Credentials)
  .route('POST /users/login')
  .throws('WrongCredentials', { status: 401, description: 'The email or the password is wrong.' })
  .returns(Session)
  .example({
    summary: 'An unknown email looks like a wrong password',
    params: { user: { email: 'nobody@example.invalid', password: 'a guess' } },
    error: 'WrongCredentials',
  })
  .callback(async ({ user: { email, password } }, { context, fail }) => {
    const account = await findAccount(context.db, 'email', email);
    const isRight = await verifyPassword(password, account?.passwordHash);
    return account && isRight ? sessionOf(account, context) : fail('WrongCredentials');
  });

const current = member
  .provide('current')
  .description('Gives your account, with a fresh token.')
  .route('GET /user')
  .returns(Session)
  .callback((_, { context }) => sessionOf(context.me, context));

const update = member
  .provide('update')
  .description('Changes the fields of your account that you give.')
  .param('user', UserChanges)
  .route('PUT /user')
  .throws('EmailTaken', EMAIL_TAKEN)
  .throws('UsernameTaken', USERNAME_TAKEN)
  .returns(Session)
  .example({ params: { user: { bio: 'I write about tea.' } }, test: false })
  .callback(async ({ user: { password, ...user } }, { context, fail }) => {
    const passwordHash = password && (await hashPassword(password));
    const account = await changeAccount(context.db, context.me, { ...user, passwordHash });
    return typeof account === 'string' ? fail(account) : sessionOf(account, context);
  });

export default topic({
  description: 'Accounts and signing in.',
  methods: [register, login, current, update],
});

import { topic } from 'mcbain';
import * as v from 'valibot';
import { member, reader } from './auth.js';
import { Profile, Text } from './schemas.js';
import { findProfile, setFollowing } from './store/profiles.js';

const OneProfile = v.object({ profile: Profile });
const NO_USER = { status: 404, description: 'No user has this name.' };

const get = reader
  .provide('get')
  .description("Gives a user's profile, and whether you follow them.")
  .param('username', Text)
  .route('GET /profiles/{username}')
  .throws('NoSuchUser', NO_USER)
  .returns(OneProfile)
  .example({
    summary: 'An unknown user',
    params: { username: 'no such user' },
    error: 'NoSuchUser',
  })
  .callback(async ({ username }, { context: { db, me }, fail }) => ({
    profile: (await findProfile(db, me, username)) ?? fail('NoSuchUser'),
  }));

const following = member.param('username', Text).throws('NoSuchUser', NO_USER).returns(OneProfile);

const follow = following
  .provide('follow')
  .description("Adds a user's articles to your feed.")
  .route('POST /profiles/{username}/follow')
  .example({ params: { username: 'writer' }, test: false })
  .callback(async ({ username }, { context: { db, me }, fail }) => ({
    profile: (await setFollowing(db, me, username, true)) ?? fail('NoSuchUser'),
  }));

const unfollow = following
  .provide('unfollow')
  .description("Takes a user's articles out of your feed.")
  .route('DELETE /profiles/{username}/follow')
  .callback(async ({ username }, { context: { db, me }, fail }) => ({
    profile: (await setFollowing(db, me, username, false)) ?? fail('NoSuchUser'),
  }));

export default topic({
  description: 'Users as others see them.',
  methods: [get, follow, unfollow],
});

import { topic } from 'mcbain';
import * as v from 'valibot';
import { inOrg, signedIn } from './access.ts';
import { Line } from './schemas.ts';
import { addOrg, hasUser, listOrgs, saveMember } from './store/orgs.ts';
import { ROLES } from './store/tables.ts';
import { transaction } from './transaction.ts';

const Org = v.pipe(
  v.object({ id: v.string(), name: v.string(), role: v.picklist(ROLES) }),
  v.title('Org'),
);

export default topic({
  description: 'Organisations, and who may do what in each.',
  methods: {
    /** The caller's organisations. */
    list: signedIn
      .provide()
      .description('Lists your organisations, with your role in each.')
      .route('GET /orgs')
      .returns(v.array(Org))
      .callback((_, { context: { db, userId } }) => listOrgs(db, userId)),

    /** A new organisation, owned by the caller. */
    create: signedIn
      .provide()
      .description('Makes an organisation that you own.')
      .param('name', Line)
      .route('POST /orgs', { status: 201 })
      .guard(transaction)
      .returns(Org)
      .callback(async ({ name }, { context: { db, userId } }) => ({
        id: await addOrg(db, name, userId),
        name,
        role: 'owner' as const,
      })),

    /** Adds a member, or changes a member's role. */
    setRole: inOrg
      .provide()
      .description('Gives a user a role. A clerk makes invoices, and a viewer only reads them.')
      .meta({ roles: ['owner'] })
      .params({ userId: Line, role: v.picklist(['clerk', 'viewer']) })
      .route('PUT /orgs/{orgId}/members/{userId}')
      .throws('NoSuchUser', { status: 404, description: 'No user has this id.' })
      .throws('OwnRole', { status: 409, description: 'An owner stays the owner.' })
      .guard(transaction)
      .callback(async (member, { context: { db, userId }, fail }) => {
        if (member.userId === userId) return fail('OwnRole');
        if (!(await hasUser(db, member.userId))) return fail('NoSuchUser');
        await saveMember(db, member);
      }),
  },
});

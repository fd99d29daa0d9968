import { and, eq } from 'drizzle-orm';
import type { Database } from './database.ts';
import { members, orgs, type Role, users } from './tables.ts';

type Member = typeof members.$inferSelect;

export async function addOrg(db: Database, name: string, ownerId: string): Promise<string> {
  const id = crypto.randomUUID();
  await db.insert(orgs).values({ id, name });
  await db.insert(members).values({ orgId: id, userId: ownerId, role: 'owner' });
  return id;
}

export async function listOrgs(
  db: Database,
  userId: string,
): Promise<{ id: string; name: string; role: Role }[]> {
  return db
    .select({ id: orgs.id, name: orgs.name, role: members.role })
    .from(members)
    .innerJoin(orgs, eq(orgs.id, members.orgId))
    .where(eq(members.userId, userId))
    .orderBy(orgs.name);
}

export async function findRole(
  db: Database,
  orgId: string,
  userId: string,
): Promise<Role | undefined> {
  const [member] = await db
    .select({ role: members.role })
    .from(members)
    .where(and(eq(members.userId, userId), eq(members.orgId, orgId)));
  return member?.role;
}

export async function hasUser(db: Database, id: string): Promise<boolean> {
  return (await db.$count(users, eq(users.id, id))) > 0;
}

export async function saveMember(db: Database, member: Member): Promise<void> {
  await db
    .insert(members)
    .values(member)
    .onConflictDoUpdate({ target: [members.userId, members.orgId], set: { role: member.role } });
}

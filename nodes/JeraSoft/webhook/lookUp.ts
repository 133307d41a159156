// Only names and the email are kept, so no password of a client or an account is ever stored.
import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import { Fields } from '../../common/data/fields';
import type { Json, JsonObject } from '../../common/data/json';
import type { Facts } from '../../common/item/types';
import type { Delivery } from '../../common/output/delivery';
import { complete } from '../../common/output/lookUp';
import { getRecord, rowsOf, rpc, numericId } from '../api/client';
import { readClient } from '../api/records';
import { events } from './events';

async function findClient(access: Access, id: string): Promise<JsonObject> {
	const { name = null, email = null } =
		readClient(await getRecord(access, 'clients.get', id)).customer ?? {};
	return { id, name, email };
}

async function findSubscription(access: Access, id: string): Promise<Fields> {
	const method = 'clients.subscriptions.search';
	const rows = rowsOf(await rpc(access, method, { id: [numericId(id)] }));
	const row = rows.find((each) => each.id('id') === id);
	if (row) return row;
	throw new ApiError('JeraSoft does not list this subscription.', 'notFound');
}

/** The client that the event names, or else the one that its account or subscription belongs to. */
async function findOwner(
	access: Access,
	id: string | null,
	record: Promise<Fields> | null,
): Promise<Json> {
	const owner = id ?? (await record)?.id('clients_id') ?? null;
	return owner === null ? null : await findClient(access, owner);
}

/** What was deleted cannot be asked for. */
const GONE = ['clients.delete', 'clients.accounts.delete'];

export async function lookUp(delivery: Delivery, access: Access): Promise<Delivery[]> {
	const body = new Fields(delivery.body);
	const data = body.at('data');
	const id = body.at('event').id('object_id');
	const about = events.get(delivery.name)?.about;
	if (GONE.includes(delivery.name)) return [delivery];
	if (about === 'client' || about === 'customFields') {
		const isWhole = about === 'client' && data.has('name') && data.has('c_email_billing');
		return await complete(delivery, { client: isWhole ? null : id && findClient(access, id) });
	}
	const clientId = data.id('clients_id');
	const subscription = about === 'subscription' && id ? findSubscription(access, id) : null;
	const account =
		about === 'account' && id && clientId === null
			? getRecord(access, 'clients.accounts.get', id)
			: null;
	return await complete(delivery, {
		client: findOwner(access, clientId, subscription ?? account),
		package: subscription?.then((row) => ({
			id: row.id('packages_id'),
			name: row.text('packages_name'),
		})),
	});
}

/** What the event itself says comes first: the API tells how things are now. */
export function withLookUp(facts: Facts, found: Fields): Facts {
	if (!found.has('client') && !found.has('package')) return facts;
	const { customer, subscription } = facts;
	const client = found.at('client');
	const plan = found.at('package');
	const isSamePlan = (subscription?.planId ?? plan.id('id')) === plan.id('id');
	return {
		...facts,
		customer: {
			id: customer?.id ?? client.id('id'),
			name: customer?.name ?? client.text('name'),
			email: customer?.email ?? client.text('email'),
		},
		subscription: {
			...subscription,
			planId: subscription?.planId ?? plan.id('id'),
			planName: subscription?.planName ?? (isSamePlan ? plan.text('name') : null),
		},
	};
}

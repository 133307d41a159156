import { ActionError } from '../../common/action/failure';
import type { Query } from '../../common/action/filters';
import { oncePerRun } from '../../common/action/once';
import type { ActionRecord } from '../../common/action/record';
import { ApiError } from '../../common/api/errors';
import type { Access } from '../../common/api/transport';
import type { Fields } from '../../common/data/fields';
import { getRecord, type Method } from '../api/client';
import { readClient } from '../api/records';
import { search, type Search } from '../api/search';

export async function getOne(
	access: Access,
	method: Method,
	noun: string,
	id: string,
): Promise<Fields> {
	return await getRecord(access, method, id).catch((error: unknown) => {
		const isAbsent = error instanceof ApiError && error.kind === 'notFound';
		throw isAbsent ? new ActionError(`JeraSoft has no ${noun} ${id}. Check the ID.`) : error;
	});
}

/** Get Many. It stops reading when the limit is reached. */
export async function listRecords(
	access: Access,
	{ method, filters = {} }: Search,
	show: (row: Fields) => ActionRecord,
	{ accepts, limit }: Query,
): Promise<ActionRecord[]> {
	const rows = await search(access, {
		method,
		filters,
		limit,
		accepts: (row) => accepts(show(row)),
	});
	return rows.map(show);
}

/** JeraSoft documents no filter by email, so the whole list is read, once for all items of a run. */
const allClients = oncePerRun((access) => search(access, { method: 'clients.search' }));

export async function clientsWithEmail(access: Access, email: string): Promise<Fields[]> {
	const clients = await allClients(access);
	if (clients.length > 0 && !clients.some(({ json }) => Object.hasOwn(json, 'c_email_billing'))) {
		throw new ActionError(
			'This JeraSoft lists its clients without emails. Choose the client by ID.',
		);
	}
	const wanted = email.toLowerCase();
	return clients.filter(
		(client) => readClient(client).customer?.email?.trim().toLowerCase() === wanted,
	);
}

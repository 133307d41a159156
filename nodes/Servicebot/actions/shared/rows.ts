// Servicebot's tables, as the operations read them.
import { ActionError } from '../../../common/action/failure';
import type { Query } from '../../../common/action/filters';
import { oncePerRun } from '../../../common/action/once';
import type { ActionRecord } from '../../../common/action/record';
import { ApiError } from '../../../common/api/errors';
import type { Access } from '../../../common/api/transport';
import { Fields } from '../../../common/data/fields';
import { getList, getRecord, TABLE_LIMITS, type Route } from '../../api/client';

type Table = 'users' | 'service-instances' | 'invoices' | 'service-templates' | 'tiers';

/** The pauses before a row is read again, where Servicebot is still changing it. */
const SETTLE_WAITS_MS = [500, 1_500];

const byId = (a: Fields, b: Fields): number => (a.count('id') ?? 0) - (b.count('id') ?? 0);

const tablesOfRun = oncePerRun(async () => new Map<Table, Fields[]>());

/** A whole table, in the order of its ids. It is read once for all items, so no write may use it. */
export async function wholeTable(access: Access, table: Table): Promise<Fields[]> {
	const tables = await tablesOfRun(access);
	const rows = tables.get(table) ?? (await getList(access, `/${table}`, TABLE_LIMITS)).sort(byId);
	tables.set(table, rows);
	return rows;
}

/** Servicebot gives the whole table when it ignores a filter, so the rows are compared again here. */
export async function rowsWhere(
	access: Access,
	table: Table,
	[key, value]: [key: 'user_id' | 'invoice_id' | 'service_instance_id', value: string],
	route?: Route,
): Promise<Fields[]> {
	const rows = await getList(
		access,
		`/${table}?key=${key}&value=${encodeURIComponent(value)}`,
		route,
	);
	return rows.filter((row) => row.text(key) === value).sort(byId);
}

async function rowOf(access: Access, table: Table, kind: string, id: string, route?: Route) {
	return await getRecord(access, table, id, route).catch((error: unknown) => {
		const isMissing = error instanceof ApiError && error.kind === 'notFound';
		throw isMissing ? new ActionError(`Servicebot has no ${kind} ${id}. Check the ID.`) : error;
	});
}

export const userRow = (access: Access, id: string): Promise<Fields> =>
	rowOf(access, 'users', 'customer', id);

/**
 * An imported email keeps its capitals, and only Servicebot's search ignores them. The search also
 * finds longer addresses, and reads `%`, `_` and a backslash as SQL's LIKE does.
 */
export async function usersWithEmail(access: Access, email: string): Promise<Fields[]> {
	const pattern = encodeURIComponent(email.replace(/[\\%_]/g, '\\$&'));
	const users = await getList(access, `/users/search?key=email&value=${pattern}`);
	const wanted = email.toLowerCase();
	return users.filter((user) => user.text('email')?.toLowerCase() === wanted).sort(byId);
}

export async function instanceRow(
	access: Access,
	id: string,
	isSettled: (row: Fields) => boolean = () => true,
): Promise<Fields> {
	return await rowOf(access, 'service-instances', 'subscription', id, {
		again: ({ status, json }) => status === 200 && !isSettled(new Fields(json)),
		waits: SETTLE_WAITS_MS,
	});
}

/** While Servicebot rewrites an invoice, it is first absent and then without its transaction. */
export const isHalfWritten = (invoice: Fields): boolean =>
	!invoice.exists ||
	(invoice.has('charge') && !invoice.at('references').first('transactions').exists);

export async function invoiceRow(access: Access, id: string): Promise<Fields> {
	const rows = await rowsWhere(access, 'invoices', ['invoice_id', id], {
		again: ({ json }) => Array.isArray(json) && isHalfWritten(new Fields(json.at(-1))),
		waits: SETTLE_WAITS_MS,
	});
	const row = rows.at(-1);
	if (row) return row;
	throw new ActionError(
		`Servicebot has no invoice ${id}. It keeps none with a coupon, and drops some of a cancelled subscription.`,
	);
}

export async function invoiceAndUser(
	access: Access,
	id: string,
): Promise<[Fields, Fields | undefined]> {
	const row = await invoiceRow(access, id);
	const userId = row.id('user_id');
	return [row, userId === null ? undefined : await userRow(access, userId)];
}

/** The first records that pass the filters, up to the limit. Later rows are not converted at all. */
export function take(
	rows: Fields[],
	read: (row: Fields) => ActionRecord,
	query: Query,
): ActionRecord[] {
	const taken: ActionRecord[] = [];
	for (const row of rows) {
		if (taken.length >= query.limit) break;
		const record = read(row);
		if (query.accepts(record)) taken.push(record);
	}
	return taken;
}

// What an invoice does not say itself: whether it is whole, whether it renews, and who its user is.
import { ApiError } from '../../common/api/errors';
import type { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { forEachConcurrently } from '../../common/api/concurrency';
import type { PendingEvent, EnrichContext } from '../../common/poll/diff/stream';
import { msOf } from '../../common/poll/diff/detectors';
import { getRecord } from '../api/client';
import { fetchTable } from './tables';

/** A row that is still half written after this long will stay so. */
const SETTLES_MS = 120_000;
/** For more users than this, reading their whole table is cheaper than asking for each. */
const SINGLE_USERS = 12;

const NO_USER = 'Servicebot no longer has this user, so the email is not known.';

export const isFresh = (record: Fields, key: string, now: number): boolean =>
	Math.abs(now - (msOf(record.time(key)) ?? 0)) < SETTLES_MS;

const partsOf = (invoice: Fields, key: string): Fields[] => invoice.at('references').list(key);

/** When Servicebot rewrites an invoice, it inserts the invoice first and its transaction later. */
export const lacksCharge = (invoice: Fields): boolean =>
	invoice.has('charge') && partsOf(invoice, 'transactions').length === 0;

export const hasCharge = (invoice: Fields, status: string): boolean =>
	partsOf(invoice, 'transactions').some((charge) => charge.word('status') === status);

export function isHalfWritten(invoice: Fields, now: number): boolean {
	const isBare = lacksCharge(invoice) || partsOf(invoice, 'user_invoice_lines').length === 0;
	return isBare && isFresh(invoice, 'created_at', now);
}

/** Newer Stripe accounts send no date. The row's own time and id change with each rewrite. */
export const billedAt = (invoice: Fields): string | null =>
	invoice.epoch('date') ?? invoice.epoch('period_end') ?? invoice.time('created_at');

const orderOf = (invoice: Fields): string =>
	`${billedAt(invoice)} ${(invoice.id('id') ?? '').padStart(12)}`;

/** A renewal bills the plan of a Stripe subscription that has had an invoice above 0 before. */
export function renewals(rows: Fields[]): (invoice: Fields) => JsonObject {
	let firsts: Map<string | null, string> | undefined;
	function findFirsts(): Map<string | null, string> {
		const found = new Map<string | null, string>();
		for (const row of rows.filter((each) => (each.count('total') ?? 0) > 0)) {
			const subscription = row.id('subscription');
			const order = orderOf(row);
			if (order <= (found.get(subscription) ?? order)) found.set(subscription, order);
		}
		return found;
	}
	const billsPlan = (line: Fields): boolean =>
		line.word('type') === 'subscription' &&
		(line.count('amount') ?? 0) > 0 &&
		!line.flag('proration');
	return (invoice) => {
		const subscription = invoice.id('subscription');
		const lines = partsOf(invoice, 'user_invoice_lines');
		if (subscription === null || lines.length === 0) return { renewal: null };
		firsts ??= findFirsts();
		const isLater = firsts.get(subscription) !== orderOf(invoice);
		return { renewal: isLater && lines.some(billsPlan) };
	};
}

export async function addUsers(events: PendingEvent[], context: EnrichContext): Promise<void> {
	const waiting = new Map<string, PendingEvent[]>();
	for (const event of events) {
		const id = event.record.id('user_id') ?? '';
		waiting.set(id, [...(waiting.get(id) ?? []), event]);
	}
	function emitFor(id: string, user?: Fields): void {
		// Nothing else of a user is kept: the record holds cards and tokens.
		const found = {
			user: { email: user?.text('email') ?? null, name: user?.text('name') ?? null },
		};
		for (const event of waiting.get(id) ?? [])
			context.emit(event, found, user ? undefined : NO_USER);
	}
	if (waiting.size > SINGLE_USERS) {
		const rows = (await fetchTable(context.access, '/users'))?.rows ?? [];
		const users = new Map(rows.map((user) => [user.id('id'), user]));
		for (const id of waiting.keys()) emitFor(id, users.get(id));
		return;
	}
	await forEachConcurrently([...waiting.keys()], context.hasTime, async (id) => {
		if (!/^\d{1,9}$/.test(id)) return emitFor(id);
		const user = await getRecord(context.access, 'users', id).catch((error) => {
			if (error instanceof ApiError && error.kind === 'notFound') return undefined;
			throw error;
		});
		emitFor(id, user);
	});
}

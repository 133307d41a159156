// The lines of a picker's list. The editor cuts a line off after about 55 characters, so what tells
// two records apart comes first.
import { inert, money } from '../item/summary';
import type { Choice } from './locator';
import type { ActionRecord } from './record';

const line = (pieces: unknown[]): string =>
	inert(pieces.filter((piece) => typeof piece === 'string' && piece !== '').join(' · '));

const inWords = (status: unknown): string | null =>
	typeof status === 'string' ? status.replaceAll('_', ' ') : null;

/** A payment or an invoice: "2026-03-02 · 79.00 EUR · Lena Fox · unpaid · lena@example.com". */
export function bookingChoice({ id, time, parts }: ActionRecord): Choice {
	const { name, email } = parts.customer;
	const { status, paid, number } = parts.details;
	const state = paid === false ? 'unpaid' : inWords(status);
	const pieces = [time?.slice(0, 10), money(parts), name ?? email, state, number, name && email];
	return { id: id ?? '', label: line(pieces) };
}

/** "Lena Fox · Studio · active · 2026-03-02 · 79.00 EUR · lena@example.com". */
export function subscriptionChoice({ id, time, parts }: ActionRecord): Choice {
	const { name, email } = parts.customer;
	const { planName, status } = parts.subscription;
	// Without a customer, only the id tells two subscriptions to one plan apart.
	const owner = name ?? email ?? id?.slice(0, 8);
	const pieces = [
		owner,
		planName,
		inWords(status),
		time?.slice(0, 10),
		money(parts),
		name && email,
	];
	return { id: id ?? '', label: line(pieces) };
}

export const newestFirst = (records: ActionRecord[]): ActionRecord[] =>
	records.toSorted((a, b) => (b.time ?? '').localeCompare(a.time ?? ''));

// Invoice Overdue: once when the due date passes, and again on each of the user's reminder days.
import { forEachConcurrently } from '../../common/api/concurrency';
import type { Facts } from '../../common/item/types';
import type { Occurrence } from '../../common/poll/diff/codec';
import type { Detector, Observed } from '../../common/poll/diff/detectors';
import type { EnrichContext, EventDetails, PendingEvent } from '../../common/poll/diff/stream';
import { isUnpaid } from '../api/owed';
import { DAY_MS, msAt } from '../api/periods';
import { listOf, verdictsOn } from './accounts';

const CUSTOMERS_PER_POLL = 100;

/**
 * The last-seen value is 1 + the day of the last event, where the due date itself is day 0. A
 * reminder's occurrence is its day. Of several days that have passed, only the latest gives an event.
 */
export const overdue: Detector = (lastSeen, { record }, { now, reminders }) => {
	const dueAt = msAt(record, 'due_date');
	if (!isUnpaid(record) || !(dueAt < now)) return { lastSeen };
	// A day that passed before the user chose it gives no reminder. Otherwise adding the option would
	// send one for every old unpaid invoice.
	const passed = reminders.filter(({ day, chosenAt }) => {
		const at = dueAt + day * DAY_MS;
		return at > chosenAt && at < now;
	});
	const day = Math.max(0, ...passed.map((reminder) => reminder.day));
	if (1 + day <= (lastSeen[0] ?? 0)) return { lastSeen };
	return { lastSeen: [1 + day], events: [day === 0 ? [] : [day]] };
};

export function overdueTime({ record }: Observed, [day = 0]: Occurrence): string {
	return new Date(msAt(record, 'due_date') + day * DAY_MS).toISOString();
}

export function overdueFacts(facts: Facts, { record, now }: EventDetails): Facts {
	const days = Math.floor((Date.parse(now) - msAt(record, 'due_date')) / DAY_MS);
	return { ...facts, details: { ...facts.details, daysOverdue: days >= 0 ? days : null } };
}

/** Drops the invoices that nobody owes, and those that were paid while their event was pending. */
export async function keepOwed(events: PendingEvent[], context: EnrichContext): Promise<void> {
	const { access, hasTime } = context;
	const customerOf = ({ record }: PendingEvent): string | null => record.at('customer').id('id');
	const customerIds = [...new Set(events.map(customerOf))].slice(0, CUSTOMERS_PER_POLL);
	await forEachConcurrently(customerIds, hasTime, async (id) => {
		const own = events.filter((event) => customerOf(event) === id);
		const verdicts =
			id === null ? [] : await verdictsOn(access, id, await listOf(access, id, 'invoices'));
		for (const event of own) {
			const verdict = verdicts.find(({ invoice }) => invoice.id('id') === event.record.id('id'));
			// If the customer's list does not show the invoice, nothing speaks against its own record.
			if (verdict ? verdict.isOverdue : isUnpaid(event.record)) context.emit(event);
			else context.drop(event);
		}
	});
}

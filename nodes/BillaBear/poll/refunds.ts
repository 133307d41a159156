// A payment's status tells of a refund, but not of its amount.
import { pathSegment } from '../../common/api/address';
import type { Fields } from '../../common/data/fields';
import { fromMinor, noAmount } from '../../common/item/money';
import type { Facts } from '../../common/item/types';
import { forEachConcurrently } from '../../common/api/concurrency';
import type { PendingEvent, EnrichContext, EventDefinition } from '../../common/poll/diff/stream';
import { pagesOf } from '../api/page';
import { WHOLE } from '../api/ranges';
import { readRefund } from '../api/records';
import { IN_FULL, IN_PART } from './detectors';

const REQUESTS_PER_POLL = 100;
const MAX_PAGES = 20;

const NO_AMOUNT =
	'The amount of the refund is not known: BillaBear cannot list refunds that staff made in its own screens. Look it up there.';

/** Null if BillaBear answers 500, as it does for a page with a refund that staff have made. */
async function readRefunds({ access }: EnrichContext, path: string): Promise<Fields[] | null> {
	const pages = pagesOf(access, path);
	const refunds = new Array<Fields>();
	for (let count = 0, after = WHOLE.after; count < MAX_PAGES; count++) {
		const page = await pages.attempt(after, 100);
		if (page === null) break;
		refunds.push(...page.rows.map(({ record }) => record));
		if (!page.hasMore) return refunds;
		after = page.rows.at(-1)?.id ?? after;
	}
	return null;
}

function pathOf({ record }: PendingEvent): string {
	const customer = record.at('customer').id('id');
	return customer === null ? '/refund' : `/customer/${pathSegment(customer)}/refund`;
}

export async function addRefunds(events: PendingEvent[], context: EnrichContext): Promise<void> {
	const refunded = events.filter(({ definition }) => definition.type === 'payment.refunded');
	for (const event of events) if (event.definition.type !== 'payment.refunded') context.emit(event);
	const paths = [...new Set(refunded.map(pathOf))].slice(0, REQUESTS_PER_POLL);
	await forEachConcurrently(paths, context.hasTime, async (path) => {
		const all = (await readRefunds(context, path)) ?? [];
		for (const event of refunded.filter((each) => pathOf(each) === path)) {
			const refunds = all
				.filter((refund) => refund.at('payment').id('id') === event.record.id('id'))
				.sort((a, b) => (a.time('created_at') ?? '').localeCompare(b.time('created_at') ?? ''))
				.map(({ json: { id, amount, currency, comment, created_at } }) => ({
					id: id ?? null,
					amount: amount ?? null,
					currency: currency ?? null,
					comment: comment ?? null,
					created_at: created_at ?? null,
				}));
			context.emit(event, { refunds });
		}
	});
}

/** The amount is all that went back since the last event of this payment. */
export const refundFacts: NonNullable<EventDefinition['facts']> = (payment, event): Facts => {
	const { record, enrichment, occurrence } = event;
	const [state, earlier] = occurrence;
	const refunds = enrichment.list('refunds').slice(earlier === IN_PART ? -1 : 0);
	const amounts = refunds.map((refund) => refund.integer('amount'));
	const listed = amounts.length === 0 || amounts.includes(null) ? null : amounts;
	// BillaBear calls a payment fully refunded only when one refund takes all of it.
	const whole = state === IN_FULL && earlier === undefined ? record.integer('amount') : null;
	const sum = listed?.reduce((total, each) => total + BigInt(each ?? 0), 0n);
	const minor = sum === undefined ? whole : String(sum);
	if (minor === null) record.warn(NO_AMOUNT);
	const last = refunds.map(readRefund).at(-1);
	return {
		...payment,
		occurredAt: last?.occurredAt ?? null,
		amount: minor === null ? noAmount() : fromMinor('refund', minor, record.text('currency')),
		details: {
			...payment.details,
			paymentAmount: payment.amount?.decimal ?? null,
			full: state === IN_FULL,
			refundId: last?.details?.refundId ?? null,
			reason: last?.details?.reason ?? null,
		},
	};
};

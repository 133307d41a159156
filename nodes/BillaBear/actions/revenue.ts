// Revenue reads whole lists, and asks nothing about a single customer.
import { isWithin, type Period } from '../../common/action/filters';
import { revenueResource } from '../../common/action/revenue';
import type { Access } from '../../common/api/transport';
import type { Fields } from '../../common/data/fields';
import { fromMinor } from '../../common/item/money';
import { partsOf } from '../../common/item/parts';
import type { Tally } from '../../common/item/revenue/tally';
import { pagesOf } from '../api/page';
import { readList, spoiledWarning } from '../api/paging';
import { PAGE_SIZE, WHOLE } from '../api/ranges';
import { readPayment, readRefund } from '../api/records';
import { LANES } from './shared/reads';
import { Doubts, isReceived, pricedOf } from './shared/worth';

const REFUNDS_UNREADABLE =
	'The refunded sum is not known: BillaBear cannot list its refunds once staff have made one in its own screens.';

/** Shows each record of a list to `visit` and keeps none, so that a list of any length fits in memory. */
async function visitAll(
	access: Access,
	path: string,
	tally: Tally,
	visit: (record: Fields) => void,
): Promise<void> {
	function accept(record: Fields): boolean {
		visit(record);
		return false;
	}
	const { spoiled } = await readList(access, path, { accept, lanes: LANES });
	if (spoiled.length > 0) tally.leaveOut(spoiledWarning(spoiled.length));
}

async function addSubscriptions(access: Access, tally: Tally): Promise<void> {
	const now = new Date().toISOString();
	const doubts = new Doubts(now);
	await visitAll(access, '/subscription', tally, (record) => {
		tally.addSubscription(pricedOf(record, now));
		doubts.note(record);
	});
	tally.warnings.push(...doubts.warnings());
}

/** Tells whether any payment, of whatever time, has a refund. */
async function addPayments(access: Access, tally: Tally, period: Period): Promise<boolean> {
	let hasRefunds = false;
	await visitAll(access, '/payment', tally, (record) => {
		hasRefunds ||= record.text('status')?.endsWith('_refunded') === true;
		if (!isReceived(record)) return;
		const time = record.time('created_at');
		if (time === null) tally.unreadableAmounts++;
		else if (isWithin(period, time))
			tally.addMoney('collected', partsOf(readPayment(record)).amount);
	});
	return hasRefunds;
}

/**
 * Tells whether the list could be read whole. A refund made by staff turns its page into a 500.
 * Stepping over it would not tell its amount, so the first such page ends the reading.
 */
async function addRefunds(access: Access, tally: Tally, period: Period): Promise<boolean> {
	const pages = pagesOf(access, '/refund');
	let after = WHOLE.after;
	for (;;) {
		const page = await pages.attempt(after, PAGE_SIZE);
		const last = page?.rows.at(-1)?.id ?? after;
		if (page === null || (page.hasMore && last <= after)) return false;
		for (const { record } of page.rows) {
			const time = record.time('created_at');
			if (time === null) tally.unreadableAmounts++;
			else if (isWithin(period, time))
				tally.addMoney('refunded', partsOf(readRefund(record)).amount);
		}
		if (!page.hasMore) return true;
		after = last;
	}
}

export const revenue = revenueResource(async (access, tally, period) => {
	await addSubscriptions(access, tally);
	const known = { collected: period !== null, refunded: period !== null };
	if (period !== null) {
		const hasRefunds = await addPayments(access, tally, period);
		// A payment that could not be read may have a refund too.
		if (hasRefunds || !tally.isWhole) known.refunded = await addRefunds(access, tally, period);
		if (!known.refunded) tally.warnings.push(REFUNDS_UNREADABLE);
	}
	return { known, toAmount: fromMinor };
});

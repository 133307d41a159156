// BillaBear's subscriptions and payments, as Get Overview and Revenue count them.
import type { Fields } from '../../../common/data/fields';
import { noAmount } from '../../../common/item/money';
import { partsOf } from '../../../common/item/parts';
import type { Priced } from '../../../common/item/revenue/monthly';
import { counted } from '../../../common/item/summary';
import { billerOf, DAY_MS, msAt } from '../../api/periods';
import { hasUnknownEnd, readSubscription } from '../../api/subscriptions';

/** A standalone trial has no price. Its plan tells the currency, if all its prices have the same. */
function currencyOf(record: Fields): string | null {
	const prices = record.has('price') ? [record.at('price')] : record.at('plan').list('prices');
	const [currency = null, another] = new Set(prices.map((price) => price.text('currency')));
	return another === undefined ? (currency?.trim().toUpperCase() ?? null) : null;
}

/** @param paidAt When it was last paid, if that is known. It dates an end in Stripe Billing. */
export function pricedOf(record: Fields, now: string, paidAt: string | null = null): Priced {
	const { subscription, amount } = partsOf(readSubscription(record, now, paidAt));
	// It may have ended years ago, so it must not count as revenue.
	if (paidAt === null && hasUnknownEnd(record, now)) subscription.status = null;
	// A price that recurs on a schedule which the pack does not know must not pass for a one-time order.
	const hasUnknownSchedule =
		subscription.interval === null && record.at('price').flag('recurring') === true;
	if (amount.minor !== null && !hasUnknownSchedule) return { subscription, amount };
	return { subscription, amount: { ...noAmount(), currency: currencyOf(record) } };
}

/** A payment that was refunded or disputed later was still received. */
export const isReceived = (payment: Fields): boolean =>
	!['pending', 'failed'].includes(payment.text('status') ?? '');

interface Doubt {
	applies(subscription: Fields, now: number): boolean;
	/** @param subscriptions Such as "3 subscriptions" */
	warning(subscriptions: string): string;
}

/** Where BillaBear's record is known to stay as it is after it has stopped being true. */
const DOUBTS: Doubt[] = [
	{
		applies: (subscription) => subscription.word('status') === 'overdue_payment_open',
		warning: (subscriptions) =>
			`BillaBear marks ${subscriptions} as past due. It keeps that mark after a later payment in Stripe, so check there before you act on it.`,
	},
	{
		applies: (subscription, now) =>
			subscription.word('status') === 'trial_active' &&
			msAt(subscription, 'valid_until') < now - DAY_MS,
		warning: (subscriptions) =>
			`BillaBear still shows ${subscriptions} on trial after the trial's last day. A trial counts as 0, though Stripe may be billing it.`,
	},
	{
		applies: (subscription, now) =>
			subscription.word('status') === 'active' &&
			subscription.count('seat_number') === 1 &&
			billerOf(subscription, now) === null,
		warning: (subscriptions) =>
			`BillaBear seems to have imported ${subscriptions} from Stripe. An import keeps one seat, so Stripe may bill more.`,
	},
];

/** Counts the subscriptions that are in doubt, and gives one warning for each kind of doubt. */
export class Doubts {
	private readonly counts = new Map<Doubt, number>();
	private readonly now: number;

	constructor(now: string) {
		this.now = Date.parse(now);
	}

	note(subscription: Fields): void {
		for (const doubt of DOUBTS) {
			if (!doubt.applies(subscription, this.now)) continue;
			this.counts.set(doubt, (this.counts.get(doubt) ?? 0) + 1);
		}
	}

	warnings(): string[] {
		return DOUBTS.flatMap((doubt) => {
			const subscriptions = counted(this.counts.get(doubt), 'subscription');
			return subscriptions === null ? [] : [doubt.warning(subscriptions)];
		});
	}
}

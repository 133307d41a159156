// What an order costs. Its amounts go to Stripe as they are, so Stripe's decimals apply.
import type { Fields } from '../../common/data/fields';
import { STRIPE_PLACES } from '../../common/item/currencies';
import { fromMinor } from '../../common/item/money';
import { INTERVALS, type Amount, type Interval } from '../../common/item/types';

export interface Price {
	amount: Amount;
	interval: Interval | null;
	intervalCount: number | null;
}

function oneTimePrice(minor: string | null, currency: string | null): Price {
	return {
		amount: fromMinor('price', minor, currency, STRIPE_PLACES),
		interval: null,
		intervalCount: null,
	};
}

function total(parts: Fields[]): string | null {
	let sum = 0n;
	for (const part of parts) {
		const amount = part.integer('amount');
		if (amount === null) return null;
		sum += BigInt(amount);
	}
	return parts.length === 0 ? null : String(sum);
}

const splitTotal = (order: Fields): string | null =>
	total(order.at('split_configuration').list('splits'));

/** The price in a plan, a template or a payment structure, for an order of the given type. */
export function priceOf(terms: Fields, type: string | null): Price {
	const price = oneTimePrice(
		type === 'split' ? splitTotal(terms) : terms.integer('amount'),
		terms.text('currency'),
	);
	const recurs = type === null || type === 'subscription';
	// Repricing to 0 makes a subscription `custom`, and it keeps its interval. Other orders
	// get the placeholder "day".
	const keptInterval = type === 'custom' && terms.text('interval') !== 'day';
	if (!recurs && !keptInterval) return price;
	return {
		...price,
		interval: terms.oneOf('interval', INTERVALS),
		intervalCount: terms.count('interval_count'),
	};
}

/** The plan of a one-time or split order is a placeholder that costs 0. */
export function instancePrice(instance: Fields): Price {
	const type = instance.text('type');
	const plan = instance.at('payment_plan');
	if (type === 'split') return oneTimePrice(splitTotal(instance), plan.text('currency'));
	if (type !== 'one_time') return priceOf(plan, type);

	// Staff can add charges later. The order's own is the first that was made.
	const byAge = (a: Fields, b: Fields): number => (a.count('id') ?? 0) - (b.count('id') ?? 0);
	const [own] = instance.at('references').list('charge_items').sort(byAge);
	if (!own) instance.warn('This event does not hold the price of the one-time order.');
	return oneTimePrice(
		own?.integer('amount') ?? null,
		own?.text('currency') ?? plan.text('currency'),
	);
}

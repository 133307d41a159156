// Money and periods in the chain's units.
import { shiftPoint, withPlaces } from '../../common/data/decimal';
import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { amountOf, noAmount } from '../../common/item/money';
import type { Amount, AmountKind, Interval, Subscription } from '../../common/item/types';
import { decodeDiscount, decodeHolderCondition, FOR_HOLDERS } from './subscription';

/** Cask's month is a twelfth of 365 days. */
const SECONDS: Array<[Interval, number]> = [
	['year', 31_536_000],
	['month', 2_628_000],
	['week', 604_800],
	['day', 86_400],
];

export function intervalOf(period: number | null): Partial<Subscription> {
	const fit = period && SECONDS.find(([, seconds]) => period % seconds === 0);
	return fit ? { interval: fit[0], intervalCount: period / fit[1] } : {};
}

/** The vault's base units as a decimal. `found` holds the vault's `asset`. */
export function inMajor(units: string | null, found: Fields): string | null {
	const decimals = found.at('asset').count('decimals');
	return units === null || decimals === null ? null : withPlaces(shiftPoint(units, decimals), 2);
}

function amount(kind: AmountKind, units: string | null, found: Fields): Amount | null {
	return units === null
		? null
		: amountOf(kind, inMajor(units, found), units, found.at('asset').text('symbol'));
}

/** A renewal whose payment was not found has no amount, because the plan's price ignores discounts. */
export function amountFor(name: string, found: Fields): Amount {
	const price = name === 'SubscriptionRenewed' ? null : found.at('plan').integer('price');
	return (
		amount('payment', found.at('payment').integer('amount'), found) ??
		amount('price', price, found) ??
		noAmount()
	);
}

export function paymentDetails(found: Fields): JsonObject {
	const payment = found.at('payment');
	const [paid, protocolFee, networkFee] = ['amount', 'protocolFee', 'networkFee'].map((key) =>
		payment.integer(key),
	);
	const net =
		paid &&
		protocolFee &&
		networkFee &&
		String(BigInt(paid) - BigInt(protocolFee) - BigInt(networkFee));
	return {
		protocolFee: inMajor(protocolFee ?? null, found),
		networkFee: inMajor(networkFee ?? null, found),
		netAmount: inMajor(net ?? null, found),
		payoutAddress: payment.text('to'),
	};
}

export function planDetails(found: Fields): JsonObject {
	const plan = found.at('plan');
	return {
		price: inMajor(plan.integer('price'), found),
		periodSeconds: plan.count('period'),
		trialSeconds: plan.count('freeTrial'),
		graceDays: plan.count('gracePeriod'),
		minPeriods: plan.count('minPeriods'),
		canPause: plan.flag('canPause'),
		canTransfer: plan.flag('canTransfer'),
		cid: found.at('state').text('cid'),
	};
}

/** The contract holds only the subscription's present discount. For any other id the terms are null. */
export function discountDetails(id: string | null, found: Fields): JsonObject {
	const state = found.at('state');
	const known = id !== null && id === state.text('discountId');
	const terms = new Fields(known ? decodeDiscount(state.text('discountData')) : null);
	const value = terms.integer('value');
	const isFixed = terms.flag('isFixed');
	return {
		id,
		percentOff: value === null || isFixed ? null : Number(shiftPoint(value, 2)),
		amountOff: isFixed ? inMajor(value, found) : null,
		// It lasts this many periods from the subscription's start. 0 stands for "without end".
		applyPeriods: terms.count('applyPeriods'),
		forHoldersOf:
			known && terms.count('discountType') === FOR_HOLDERS ? decodeHolderCondition(id) : null,
	};
}

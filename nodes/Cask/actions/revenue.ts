import { ActionError } from '../../common/action/failure';
import type { Period } from '../../common/action/filters';
import { revenueResource } from '../../common/action/revenue';
import { explain } from '../../common/api/errors';
import { Fields } from '../../common/data/fields';
import { amountOf, noAmount } from '../../common/item/money';
import { partsOf } from '../../common/item/parts';
import { worthOf, type Priced, type ToAmount } from '../../common/item/revenue/monthly';
import type { Tally } from '../../common/item/revenue/tally';
import { counted } from '../../common/item/summary';
import { providersOf } from '../api/deployment';
import { providerLists, subscriptionsIn } from '../api/lists';
import { paymentsBetween } from '../api/payments';
import type { Reader } from '../api/reader';
import { amountFor, inMajor } from '../api/terms';
import { unlessZero } from '../events/normalize';
import { subscriptionNow } from '../events/status';
import { briefRecord, readerOf } from './reads';

const DAY_SECONDS = 86_400n;

function pricedOf(record: Fields): Priced {
	const { subscription, amount } = partsOf({
		subscription: { planId: record.at('state').id('planId'), ...subscriptionNow(record) },
		amount: amountFor('', record),
	});
	if (subscription.interval !== null || amount.minor === null) return { subscription, amount };
	// Every Cask plan recurs, but its period may be no whole number of days. A price every N seconds
	// is worth exactly as much as 86,400 times that price every N days.
	return {
		subscription: {
			...subscription,
			interval: 'day',
			intervalCount: record.at('plan').count('period'),
		},
		amount: {
			...noAmount(),
			minor: String(BigInt(amount.minor) * DAY_SECONDS),
			currency: amount.currency,
		},
	};
}

async function addSubscriptions(reader: Reader, tally: Tally): Promise<void> {
	let lapsed = 0;
	let discounted = 0;
	for await (const listed of subscriptionsIn(reader, await providerLists(reader), true)) {
		const record = await briefRecord(reader, listed);
		const state = record.at('state');
		const priced = pricedOf(record);
		// Each provider numbers their own plans.
		tally.addSubscription(priced, `${state.text('provider')}:${state.id('planId')}`);
		if (priced.subscription.status === 'expired') lapsed++;
		if (worthOf(priced).kind === 'counted' && unlessZero(state.text('discountId'))) discounted++;
	}
	if (lapsed > 0) {
		tally.warnings.push(
			`Nobody has charged ${counted(lapsed, 'subscription')} for over 30 days past the renewal date. The contract still has them as running, but they count as no revenue.`,
		);
	}
	if (discounted > 0) {
		tally.warnings.push(
			`The monthly revenue is at list prices, so it ignores the discount of ${counted(discounted, 'subscription')}.`,
		);
	}
}

/** Tells whether the period was read whole. Free RPC plans often cannot, and the rest still holds. */
async function addPayments(reader: Reader, tally: Tally, period: Period, currency: string) {
	const from = period.from === null ? null : Math.ceil(Date.parse(period.from) / 1000);
	const to = period.to === null ? null : Math.floor(Date.parse(period.to) / 1000);
	try {
		for await (const minor of paymentsBetween(reader, from, to)) {
			tally.addMoney('collected', { ...noAmount(), minor, currency });
		}
		return true;
	} catch (error) {
		tally.warnings.push(`The collected sum is not known. ${explain(error)}`);
		return false;
	}
}

export const revenue = revenueResource(async (access, tally, period) => {
	if (providersOf(access.credential).length === 0) {
		throw new ActionError('Revenue needs your Provider Addresses. Enter them in the credential.');
	}
	const reader = await readerOf(access);
	const asset = await reader.asset();
	if (asset.symbol === null || asset.decimals === null) {
		throw new ActionError(
			"The vault did not tell its currency and decimals. Check the credential's Vault Contract.",
		);
	}
	tally.addCurrency(asset.symbol);
	await addSubscriptions(reader, tally);
	const collected = period !== null && (await addPayments(reader, tally, period, asset.symbol));
	const toAmount: ToAmount = (kind, minor, currency) =>
		amountOf(kind, inMajor(minor, new Fields({ asset })), minor, currency);
	// Cask has no refunds. A merchant who pays one back does so outside its contracts.
	return { known: { collected, refunded: false }, toAmount };
});

// Revenue reads two tables. The invoices tell which subscriptions are past due, which no status does.
import { isWithin, type Period } from '../../common/action/filters';
import { revenueResource } from '../../common/action/revenue';
import type { Fields } from '../../common/data/fields';
import { partsOf } from '../../common/item/parts';
import type { Tally } from '../../common/item/revenue/tally';
import { readRefund, refundsOf } from '../api/invoices';
import { wholeTable } from './shared/rows';
import { invoiceTime } from './shared/show';
import {
	amountOf,
	distinctInvoices,
	inStripeUnits,
	isDebt,
	isPayment,
	pricedOf,
	roundingWarnings,
} from './shared/worth';

const WHAT_SERVICEBOT_KEEPS =
	"Servicebot keeps no time of payment, so a payment counts on its invoice's date. It keeps no invoice with a coupon, and may not know of a refund made in Stripe.";

function addSubscriptions(tally: Tally, instances: Fields[], invoices: Fields[]): void {
	const invoicesByInstance = new Map<string | null, Fields[]>();
	for (const invoice of invoices) {
		const id = invoice.id('service_instance_id');
		const own = invoicesByInstance.get(id) ?? [];
		own.push(invoice);
		invoicesByInstance.set(id, own);
	}
	const now = new Date().toISOString();
	for (const instance of instances) {
		const own = invoicesByInstance.get(instance.id('id')) ?? [];
		const { subscription, amount } = pricedOf(instance, own, now);
		const isPastDue = subscription.status === 'active' && own.some(isDebt);
		const status = isPastDue ? 'past_due' : subscription.status;
		tally.addSubscription({ subscription: { ...subscription, status }, amount });
	}
}

function addMoney(tally: Tally, invoices: Fields[], period: Period): void {
	const payments = invoices.filter(isPayment);
	tally.unreadableAmounts += payments.filter((invoice) => invoiceTime(invoice) === null).length;
	const collected = payments.filter((invoice) => isWithin(period, invoiceTime(invoice)));
	for (const invoice of collected) tally.addMoney('collected', amountOf(invoice));

	for (const invoice of invoices) {
		for (const refund of refundsOf(invoice)) {
			const hasFailed = ['failed', 'canceled'].includes(refund.word('status') ?? '');
			if (hasFailed || !isWithin(period, refund.epoch('created'))) continue;
			tally.addMoney('refunded', partsOf(readRefund(refund, invoice)).amount);
		}
	}
	tally.warnings.push(WHAT_SERVICEBOT_KEEPS, ...roundingWarnings(collected));
}

export const revenue = revenueResource(async (access, tally, period) => {
	const instances = await wholeTable(access, 'service-instances');
	const invoices = distinctInvoices(await wholeTable(access, 'invoices'));
	addSubscriptions(tally, instances, invoices);
	if (period !== null) addMoney(tally, invoices, period);
	const known = { collected: period !== null, refunded: period !== null };
	return { known, toAmount: inStripeUnits };
});

import { overviewOperation } from '../../../common/action/revenue';
import type { Fields } from '../../../common/data/fields';
import { fromMinor } from '../../../common/item/money';
import { partsOf } from '../../../common/item/parts';
import { getList } from '../../api/client';
import { judgeInvoices } from '../../api/owed';
import { readList, spoiledWarning } from '../../api/paging';
import { readInvoice, readPayment } from '../../api/records';
import { readPrice } from '../../api/subscriptions';
import { customerField } from '../shared/locators';
import { getCustomer, LANES } from '../shared/reads';
import { showCustomer } from '../shared/show';
import { Doubts, isReceived, pricedOf } from '../shared/worth';

/** A payment names no subscription. Among several subscriptions, only its amount can tell. */
function lastPaidAt(subscription: Fields, all: Fields[], payments: Fields[]): string | null {
	const priceOf = (record: Fields): string | null | undefined =>
		readPrice(record.at('price'), record.count('seat_number') ?? 1).amount?.minor;
	const price = priceOf(subscription);
	const hasTwin = all.some((other) => other !== subscription && priceOf(other) === price);
	const own = payments.filter(
		(payment) => all.length === 1 || (!hasTwin && payment.integer('amount') === price),
	);
	const times = own.flatMap((payment) => payment.time('created_at') ?? []);
	return times.sort().at(-1) ?? null;
}

export const getOverview = overviewOperation(customerField, fromMinor, async (access, id) => {
	const [subscriptions, invoices, { records: payments, spoiled }] = await Promise.all([
		getList(access, `/customer/${id}/subscription`),
		getList(access, `/customer/${id}/invoices`),
		readList(access, `/customer/${id}/payment`, { lanes: LANES }),
	]).catch(async (error: unknown) => {
		// Get Customer has the clear message for an unknown ID.
		await getCustomer(access, id);
		throw error;
	});
	// An invoice or a payment holds the whole customer as they are now, which saves a request.
	const named = [...invoices, ...payments].map((record) => record.at('customer'));
	const customer = named.find((each) => each.id('id') === id) ?? (await getCustomer(access, id));

	const now = new Date().toISOString();
	const doubts = new Doubts(now);
	for (const subscription of subscriptions) doubts.note(subscription);
	const debts = judgeInvoices({ invoices, subscriptions, payments }, Date.parse(now))
		.filter(({ isOverdue, isDeclined }) => isOverdue || isDeclined)
		.map(({ invoice }) => invoice);
	const received = payments.filter(isReceived);
	return {
		customer: showCustomer(customer),
		subscriptions: subscriptions.map((record) => ({
			...pricedOf(record, now, lastPaidAt(record, subscriptions, received)),
			time: record.time('created_at'),
		})),
		debts: debts.map((invoice) => ({
			amount: partsOf(readInvoice(invoice)).amount,
			time: invoice.time('created_at'),
			payLink: invoice.text('pay_link'),
		})),
		payments: received.map((payment) => ({
			amount: partsOf(readPayment(payment)).amount,
			time: payment.time('created_at'),
		})),
		warnings: [
			...doubts.warnings(),
			...(spoiled.length > 0 ? [spoiledWarning(spoiled.length)] : []),
		],
	};
});

// BillaBear's records as the node gives them.
import { recordOf, type ActionRecord } from '../../../common/action/record';
import type { Fields } from '../../../common/data/fields';
import type { Json } from '../../../common/data/json';
import { atPrice, money, part, subscription, who } from '../../../common/item/summary';
import type { Parts } from '../../../common/item/types';
import { intervalOf } from '../../api/periods';
import { readCustomer, readInvoice, readPayment } from '../../api/records';
import { readPlan, readSubscription } from '../../api/subscriptions';
import { costOf, inWords } from './costs';

const statusInWords = (status: Json | undefined): string | null =>
	typeof status === 'string' ? status.replaceAll('_', ' ') : null;

export const showCustomer = (record: Fields): ActionRecord =>
	recordOf(
		{
			read: readCustomer,
			summary: (parts) =>
				`Customer ${who(parts)}${part(', ', statusInWords(parts.details.status))}`,
		},
		record,
	);

/** " of Maria Keller", where the customer is known. */
export const ofWhom = (parts: Parts, word = 'of'): string =>
	parts.customer.id === null ? '' : ` ${word} ${who(parts)}`;

/** A subscription names no customer, so one is shown only where the operation knows it. */
export const showSubscription = (
	record: Fields,
	owner?: Fields,
	runningAt?: string,
): ActionRecord =>
	recordOf(
		{
			read: (own) => ({
				...readSubscription(own, new Date().toISOString(), runningAt),
				customer: owner && readCustomer(owner).customer,
			}),
			summary: (parts) =>
				subscription(parts) +
				ofWhom(parts) +
				atPrice(parts) +
				part(', ', statusInWords(parts.subscription.status)),
		},
		record,
	);

export const showPayment = (record: Fields): ActionRecord =>
	recordOf(
		{
			read: readPayment,
			summary: (parts) =>
				`Payment${part(' of ', money(parts))}${ofWhom(parts, 'from')}${part(', ', statusInWords(parts.details.status))}`,
		},
		record,
	);

function invoiceSummary(parts: Parts): string {
	const { number, paid } = parts.details;
	const state = paid === null ? '' : `, ${paid ? 'paid' : 'unpaid'}`;
	return `Invoice${part(' ', number)}${part(' over ', money(parts))}${ofWhom(parts, 'to')}${state}`;
}

export const showInvoice = (record: Fields): ActionRecord =>
	recordOf({ read: readInvoice, summary: invoiceSummary }, record);

export const showPlan = (record: Fields): ActionRecord =>
	recordOf(
		{ read: readPlan, summary: (parts) => `Plan${part(' ', parts.subscription.planName)}` },
		record,
	);

/** "79.00 EUR per month", for all the seats. */
export const priceInWords = (price: Fields, seats = 1): string =>
	inWords(costOf(price, seats)) + part(' per ', intervalOf(price));

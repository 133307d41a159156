// Servicebot's rows as records, each with its summary.
import { recordOf, type ActionRecord, type RecordKind } from '../../../common/action/record';
import { Fields } from '../../../common/data/fields';
import { money, part, who } from '../../../common/item/summary';
import type { Amount, Parts, Status } from '../../../common/item/types';
import { readInvoice } from '../../api/invoices';
import { redactRecord } from '../../api/privacy';
import { readInstance, readUser } from '../../api/records';
import { order } from '../../api/words';

export const show = (kind: RecordKind, row: Fields): ActionRecord =>
	recordOf({ ...kind, redact: redactRecord }, row);

export const inWords = ({ decimal, currency }: Amount): string =>
	decimal === null ? 'an unknown amount' : `${decimal} ${currency}`;

const CUSTOMER_STATES = new Map([
	['active', 'is active'],
	['invited', 'is invited'],
	['flagged', 'is flagged for a failed payment'],
	['suspended', 'is suspended'],
]);

export const showCustomer = (row: Fields): ActionRecord =>
	show(
		{
			read: (user) => ({ ...readUser(user), occurredAt: user.time('created_at') }),
			summary: (parts) =>
				`Customer ${who(parts, 'number')}${part(' ', CUSTOMER_STATES.get(String(parts.details.status)))}`,
		},
		row,
	);

export const isStaff = (user: Fields): boolean =>
	['admin', 'staff'].includes(String(readUser(user).details?.role));

const SUBSCRIPTION_STATES = new Map<Status | null, string>([
	['pending', 'awaits approval'],
	['trialing', 'is on trial'],
	['active', 'is active'],
	['cancelling', 'is to be cancelled'],
	['cancelled', 'is cancelled'],
]);

/** Such as "the subscription to Team Hosting for Maria Keller". */
export const theSubscription = (parts: Parts): string =>
	`the subscription${part(' to ', parts.subscription.planName)} for ${who(parts)}`;

export const showSubscription = (row: Fields): ActionRecord =>
	show(
		{
			read: (instance) => ({
				...readInstance(instance, new Date().toISOString()),
				occurredAt: instance.time('created_at'),
			}),
			summary: (parts) =>
				`${order(parts)} for ${who(parts)}${part(' ', SUBSCRIPTION_STATES.get(parts.subscription.status))}`,
		},
		row,
	);

function invoiceSummary(parts: Parts): string {
	const { paid, refundedTotal: refunded, failureMessage } = parts.details;
	const state = paid ? ' is paid' : ` is unpaid${part(': ', failureMessage)}`;
	const refundNote =
		Number(refunded) > 0 ? `, and ${refunded}${part(' ', parts.amount.currency)} is refunded` : '';
	return `Invoice${part(' of ', money(parts))} to ${who(parts)}${paid === null ? '' : state}${refundNote}`;
}

/** Stripe has sent no `date` since 2019. It makes an invoice when `period_end` comes, so that serves. */
export const invoiceTime = (invoice: Fields): string | null =>
	invoice.epoch('date') ?? invoice.epoch('period_end');

/** An invoice names its customer by id alone, so `user` supplies the rest. */
export function showInvoice(row: Fields, user = new Fields(null)): ActionRecord {
	const read: RecordKind['read'] = (invoice) => {
		const facts = readInvoice(invoice);
		const customer = { ...readUser(user).customer, ...facts.customer };
		return { ...facts, customer, occurredAt: invoiceTime(invoice) };
	};
	return show({ idKey: 'invoice_id', read, summary: invoiceSummary }, row);
}

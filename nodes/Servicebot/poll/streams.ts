import type { Stream } from '../../common/poll/diff/stream';
import { msOf } from '../../common/poll/diff/detectors';
import { newInstanceKey } from '../api/ids';
import { readInvoice } from '../api/invoices';
import { readInstance, readUser } from '../api/records';
import { addUsers, isFresh, isHalfWritten, renewals } from './invoices';
import * as sample from '../api/samples';
import { scanTable } from './tables';

export const invoices: Stream = {
	name: 'invoices',
	nameOf: (record) => record.id('invoice_id') && `invoice:${record.id('invoice_id')}`,
	facts(record, _now, enrichment) {
		const facts = readInvoice(record);
		return {
			...facts,
			customer: { ...readUser(enrichment.at('user')).customer, ...facts.customer },
		};
	},
	scan: async (input) => await scanTable('/invoices', input, renewals),
	isHalfWritten,
	enrich: addUsers,
	sample: { record: sample.invoice, found: { user: sample.user, renewal: true } },
};

export const users: Stream = {
	name: 'users',
	// The time tells apart two installations whose users have the same number.
	nameOf: (record) =>
		record.id('id') && `user:${record.id('id')}:${msOf(record.time('created_at')) ?? 0}`,
	facts: readUser,
	scan: async (input) => await scanTable('/users', input),
	sample: { record: sample.user },
};

export const subscriptions: Stream = {
	name: 'subscriptions',
	nameOf: newInstanceKey,
	facts: readInstance,
	scan: async (input) => await scanTable('/service-instances', input),
	// Servicebot removes `payment_plan` for a moment while it replaces the plan in Stripe.
	isHalfWritten: (record, now) =>
		record.word('status') === 'running' &&
		!record.has('payment_plan') &&
		isFresh(record, 'updated_at', now),
	sample: { record: sample.instance },
};

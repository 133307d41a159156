// What each operation answers when it is given a sample's id or email.
import type { Sample, SampleRequest, Samples } from '../../common/action/operation';
import { withDetails } from '../../common/action/record';
import { sampleOverview, sampleRevenue } from '../../common/action/sampleFigures';
import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { sampleId } from '../../common/data/sample';
import { STRIPE_PLACES } from '../../common/item/currencies';
import { fromMinor } from '../../common/item/money';
import type { Status } from '../../common/item/types';
import { refundable } from '../api/invoices';
import * as records from '../api/samples';
import { planOf } from './plan';
import { showCustomer, showInvoice, showSubscription } from './shared/show';

const IN_DOLLARS = { currency: 'USD', table: STRIPE_PLACES };
const WEEK_SECONDS = 7 * 86_400;

const user = ({ email }: SampleRequest, changes: JsonObject = {}): Fields =>
	new Fields({ ...records.user, ...(email && { email }), ...changes });

function subscription(request: SampleRequest, changes: JsonObject = {}): Sample {
	const references = { users: [user(request).json], service_instance_properties: [] };
	return showSubscription(new Fields({ ...records.instance, references, ...changes }));
}

function inStatus(status: Status | null): JsonObject {
	if (status === 'trialing') return { trial_end: Math.floor(Date.now() / 1000) + WEEK_SECONDS };
	if (status === 'pending') return { status: 'requested' };
	if (status === 'cancelling') return { status: 'cancellation_pending' };
	return status === 'cancelled' ? { status, subscription_id: null } : {};
}

const invoice = (request: SampleRequest): Sample =>
	showInvoice(new Fields(records.invoice), user(request));

function update(request: SampleRequest): Sample {
	const changes: JsonObject = {};
	for (const key of ['name', 'phone']) {
		const path = `updateFields.${key}`;
		if (request.input.gives(path)) changes[key] = request.input.text(path);
	}
	return showCustomer(user(request, changes));
}

function refund(request: SampleRequest): Sample {
	const { input } = request;
	const moves = input.flag('refundAll')
		? fromMinor('refund', String(records.plan.amount), 'USD')
		: input.amount('amount', { kind: 'refund', ...IN_DOLLARS });
	const minor = Math.min(Number(moves.minor), records.plan.amount);
	const row = new Fields({ ...records.invoice, ...records.refundedBy(minor) });
	const details = {
		refundId: sampleId('refund'),
		refunded: moves.decimal,
		refundable: refundable(row)?.decimal ?? null,
	};
	return { ...withDetails(showInvoice(row, user(request)), details), moves };
}

/** A start charges the first period at once. */
function start(request: SampleRequest): Sample {
	const moves = fromMinor('payment', String(records.plan.amount), 'USD');
	const details = { chargedNow: moves.decimal, billedLater: '0.00' };
	return { ...withDetails(subscription(request), details), moves };
}

export const samples: Samples = {
	customer: (request) => showCustomer(user(request)),
	'customer.getOverview': (request) =>
		sampleOverview(showCustomer(user(request)), subscription(request), invoice(request)),
	'customer.invite': (request) => showCustomer(user(request, { status: 'invited', name: null })),
	'customer.update': update,
	'customer.suspend': (request) => showCustomer(user(request, { status: 'suspended' })),
	subscription: (request) => subscription(request, inStatus(request.status)),
	'subscription.approve': start,
	'subscription.reactivate': start,
	'subscription.cancel': (request) => subscription(request, inStatus('cancelled')),
	'subscription.addCharge': (request) => ({
		...withDetails(subscription(request), { chargeId: sampleId('charge') }),
		moves: request.input.amount('amount', { kind: 'charge', ...IN_DOLLARS }),
	}),
	invoice,
	'invoice.refund': refund,
	plan: () => planOf(new Fields(records.template)),
	revenue: (request) => sampleRevenue(subscription(request)),
};

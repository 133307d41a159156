// One invented record of each kind, as the API gives it, and the changes that events make to it.
// Polls, look-ups and actions all show these.
import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';

const NOW = 1_781_775_604;
const DAY = 86_400;
const times = { created_at: '2026-06-18T09:40:04.480Z', updated_at: '2026-06-18T09:40:04.905Z' };

const bareUser = {
	id: sampleId('customer'),
	role_id: 3,
	name: 'Jonas Weber',
	email: sampleEmail('jonas.weber'),
	status: 'active',
	customer_id: sampleId('stripe-customer'),
	phone: null,
	...times,
};

export const user: JsonObject = {
	...bareUser,
	references: { user_roles: [{ id: 3, role_name: 'user' }] },
};

export const plan = {
	id: sampleId('stripe-plan'),
	name: 'Managed Wiki',
	amount: 2400,
	currency: 'usd',
	interval: 'month',
	interval_count: 1,
	livemode: false,
};

export const instance: JsonObject = {
	id: sampleId('subscription'),
	service_id: sampleId('plan'),
	user_id: sampleId('customer'),
	name: 'Managed Wiki',
	payment_plan: plan,
	subscription_id: sampleId('stripe-subscription'),
	subscribed_at: NOW,
	trial_end: null,
	status: 'running',
	type: 'subscription',
	...times,
	references: { users: [bareUser], service_instance_properties: [] },
};

export const onTrial: JsonObject = { trial_end: NOW + 3 * DAY };

const charged = (changes: JsonObject): JsonObject => ({
	references: {
		user_invoice_lines: [{ amount: 2400, currency: 'usd', type: 'subscription', proration: false }],
		transactions: [
			{
				charge_id: sampleId('stripe-charge'),
				amount: 2400,
				amount_refunded: 0,
				refunds: { data: [] },
				status: 'succeeded',
				failure_code: null,
				failure_message: null,
				...changes,
			},
		],
	},
});

export const invoice: JsonObject = {
	id: sampleId('invoice-row'),
	user_id: sampleId('customer'),
	service_instance_id: sampleId('subscription'),
	invoice_id: sampleId('invoice'),
	subscription: sampleId('stripe-subscription'),
	charge: sampleId('stripe-charge'),
	total: 2400,
	amount_due: 2400,
	currency: 'usd',
	paid: true,
	attempt_count: 1,
	next_attempt: null,
	date: NOW,
	livemode: false,
	...times,
	...charged({}),
};

export const untried: JsonObject = { paid: false, attempt_count: 0, charge: null, references: {} };

export const declined: JsonObject = {
	paid: false,
	...charged({
		status: 'failed',
		failure_code: 'card_declined',
		failure_message: 'Your card was declined.',
	}),
};

const refund = {
	id: sampleId('refund'),
	charge: sampleId('stripe-charge'),
	reason: 'requested_by_customer',
	status: 'succeeded',
	created: NOW + 240,
};

export const refundedBy = (amount: number): JsonObject =>
	charged({ amount_refunded: amount, refunds: { data: [{ ...refund, amount }] } });

export const partlyRefunded = refundedBy(1000);

export const template: JsonObject = {
	...plan,
	id: sampleId('plan'),
	type: 'subscription',
	published: true,
	trial_period_days: 0,
	...times,
};

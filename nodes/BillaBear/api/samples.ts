// One invented record of each kind, as the API gives it. Polls, look-ups and actions all show these.
import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';

export const customer: JsonObject = {
	id: sampleId('customer'),
	name: 'Inês Duarte',
	email: sampleEmail('ines.duarte'),
	reference: sampleId('reference'),
	external_reference: sampleId('stripe-customer'),
	address: { company_name: null, city: 'Porto', country: 'PT' },
	status: 'active',
	brand: 'default',
	billing_type: 'card',
};

export const payment: JsonObject = {
	id: sampleId('payment'),
	amount: 7900,
	currency: 'EUR',
	status: 'completed',
	external_reference: sampleId('stripe-charge'),
	customer,
	created_at: '2026-06-18T09:40:04+00:00',
};

export const refund: JsonObject = {
	id: sampleId('refund'),
	amount: 2000,
	currency: 'EUR',
	comment: 'One week was not used',
	created_at: '2026-06-18T09:44:10+00:00',
};

export const invoice: JsonObject = {
	id: sampleId('invoice'),
	number: '1063',
	currency: 'EUR',
	total: 7900,
	amount_due: 7900,
	paid: false,
	paid_at: null,
	created_at: '2026-05-19T09:40:01+00:00',
	due_date: '2026-06-18T09:40:01+00:00',
	pay_link: `https://billing.example.com/portal/pay/${sampleId('invoice')}`,
	customer,
};

export const subscription: JsonObject = {
	id: sampleId('subscription'),
	status: 'active',
	schedule: 'month',
	created_at: '2026-06-18T09:40:01+00:00',
	updated_at: '2026-06-18T09:40:01+00:00',
	valid_until: '2026-07-18T09:40:01+00:00',
	main_external_reference: null,
	plan: { id: sampleId('plan'), name: 'Studio' },
	price: {
		id: sampleId('price'),
		amount: 7900,
		currency: 'EUR',
		schedule: 'month',
	},
	seat_number: 1,
	metadata: [],
};

export const plan: JsonObject = {
	id: sampleId('plan'),
	name: 'Studio',
	code_name: 'studio',
	per_seat: true,
	has_trial: true,
	trial_length_days: 30,
	is_trial_standalone: false,
	prices: [subscription.price ?? null],
};

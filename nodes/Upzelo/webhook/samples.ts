import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';

const customer = {
	external_id: sampleId('customer'),
	name: 'Priya Nair',
	email: sampleEmail('priya.nair'),
	description: 'Signed up at the spring fair',
	created: '2025-04-11 08:26:40',
	phone: '07700900481',
	additional_id: null,
	upzelo_id: sampleId('upzelo-customer'),
	metadata: null,
	country: 'GB',
	state: 'Kent',
};

const subscription = {
	external_id: sampleId('subscription'),
	additional_id: null,
	current_period_start: '2026-06-11 08:30:00',
	current_period_end: '2026-07-11 08:30:00',
	cancel_at_period_end: false,
	status: 'active',
	start_date: '2025-04-11 08:30:00',
	canceled_at: null,
	upzelo_id: sampleId('upzelo-subscription'),
};

const flow = { title: 'Monthly members', reason: 'Matched audience' };
const coupon = {
	external_id: sampleId('coupon'),
	duration_in_months: 3,
	duration: 'repeating',
	amount_off: 500,
	percent_off: null,
};

const EXTRAS = new Map<string, JsonObject>([
	['flow.started', { flow }],
	['flow.abandoned', { flow }],
	['request.created', { flow, request_type: 'cancel' }],
	['subscription.pause', { duration: 3, duration_unit: 'month' }],
	['subscription.plan-change', { price: { external_id: sampleId('price') } }],
	['subscription.discount', { coupon }],
	[
		'subscription.free-period',
		{
			coupon: {
				external_id: sampleId('free-period'),
				duration_in_months: 1,
				duration: 'once',
				amount_off: null,
				percent_off: 100,
			},
		},
	],
]);

export function sample(type: string): JsonObject {
	const source = { app_id: 'upz_app_example', test_mode: true };
	return { data: { type, attempt: 1, customer, subscription, ...EXTRAS.get(type), ...source } };
}

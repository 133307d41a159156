import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';

const times = { created_at: '2026-05-04T10:12:31.480Z', updated_at: '2026-05-04T10:12:33.905Z' };

const property = (id: number, name: string, type: string, value: string): JsonObject => ({
	id,
	name,
	type,
	data: { value },
	config: {},
	private: false,
	prompt_user: true,
	required: true,
});
const properties = (size: string): JsonObject[] => [
	property(311, 'size', 'select', size),
	property(312, 'subdomain', 'text', 'brightside'),
	property(313, 'admin-login', 'secure-string', 'example-only'),
];

const user = {
	id: sampleId('customer'),
	role_id: 3,
	name: 'Jonas Weber',
	email: sampleEmail('jonas.weber'),
	provider: 'local',
	status: 'active',
	customer_id: sampleId('stripe-customer'),
	phone: null,
	last_login: null,
	...times,
};

const terms = {
	amount: 2400,
	currency: 'usd',
	interval: 'month',
	interval_count: 1,
	trial_period_days: 0,
};
const template = {
	id: sampleId('plan'),
	name: 'Managed Wiki',
	published: true,
	type: 'subscription',
	...terms,
	...times,
};
const request = {
	...template,
	email: user.email,
	password: 'example-only',
	token_id: 'tok_example',
	references: { service_template_properties: properties('Medium') },
};

const plan = {
	id: sampleId('stripe-plan'),
	object: 'plan',
	name: 'Managed Wiki',
	livemode: false,
	...terms,
};
const bare = {
	id: sampleId('subscription'),
	service_id: sampleId('plan'),
	user_id: sampleId('customer'),
	requested_by: sampleId('customer'),
	name: 'Managed Wiki',
	payment_plan: plan,
	subscription_id: sampleId('stripe-subscription'),
	subscribed_at: '1777889553',
	trial_end: null,
	status: 'running',
	type: 'subscription',
	split_configuration: null,
	...times,
};
const references = {
	users: [user],
	service_instance_properties: properties('Medium'),
	charge_items: [],
};
const instance = { ...bare, references };
const cancelled = { ...instance, status: 'cancelled', subscription_id: null };

const yearly = { ...terms, amount: '24000', interval: 'year' };
const seat = {
	id: sampleId('seat'),
	user_id: sampleId('customer'),
	service_instance_id: sampleId('subscription'),
	type: 'seat',
	...times,
	references: { users: [user] },
};

const DATA = new Map<string, JsonObject>([
	['pre_provision', { request, template }],
	['post_provision', { request, template, instance: { ...instance, subscribed_at: 1777889553 } }],
	['pre_property_change', { instance, property_updates: properties('Large') }],
	[
		'post_property_change',
		{
			instance: {
				...bare,
				payment_plan: { ...plan, amount: 3900 },
				references: { ...references, service_instance_properties: properties('Large') },
			},
		},
	],
	['pre_decommission', { instance: bare }],
	['post_decommission', { instance: cancelled }],
	[
		'post_cancellation_pending',
		{ instance: { ...bare, status: 'cancellation_pending' }, end_date: '2026-07-04T10:12:33.000Z' },
	],
	['pre_reactivate', { instance: cancelled }],
	['post_reactivate', { instance: cancelled }],
	[
		'pre_payment_structure_change',
		{
			instance,
			payment_structure_template: {
				id: sampleId('price'),
				tier_id: 2,
				type: 'subscription',
				...yearly,
			},
		},
	],
	[
		'post_payment_structure_change',
		{
			instance: {
				...instance,
				payment_structure_template_id: sampleId('price'),
				payment_plan: { ...plan, ...yearly, name: `Yearly-${sampleId('price')}`, amount: 24000 },
			},
		},
	],
	['post_seat_created', { seat }],
	['post_seat_deleted', { seat }],
	['test', { event_name: 'test', event_data: { test: 'data' } }],
]);

export function sample(name: string): JsonObject {
	return { event_name: name, event_data: DATA.get(name) ?? {} };
}

/** What a look-up would add to a sample. */
export const sampleFound = (): JsonObject => ({ user });

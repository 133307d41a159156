import { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { sampleEmail, sampleId } from '../../common/data/sample';
import * as records from '../api/samples';
import { events, type Subject } from './events';

const customer = {
	id: sampleId('customer'),
	email: sampleEmail('ines.duarte'),
	brand: 'default',
	is_disabled: false,
};
const subscription = {
	id: sampleId('subscription'),
	plan_name: 'Studio',
	status: 'active',
};
const inStatus = (status: string): JsonObject => ({ subscription: { ...subscription, status } });

const BODIES: Record<Subject, JsonObject> = {
	customer: { customer },
	payment: { id: sampleId('payment'), customer, amount: 7900 },
	subscription: { subscription, customer },
	card: {
		customer,
		payment_method: {
			id: sampleId('card'),
			type: 'card',
			last_four: '4242',
			expiry_month: 4,
			expiry_year: 2029,
		},
	},
	plan: {
		plan: {
			id: sampleId('plan'),
			name: 'Studio',
			code: 'studio',
			has_trial: true,
			trial_length_in_days: 30,
			standalone_trial: false,
		},
	},
	usage: {},
	tax: { country: { name: 'Norway', code: 'NO', threshold: '50000.00' } },
	failure: {
		exception: {
			message: 'The service rejected the contact',
			code: 422,
			request: { method: 'POST', uri: 'https://api.example.com/v2/contacts', body: '{}' },
			response: { status: 422, body: '{"error":"missing field"}' },
		},
	},
};

const DIFFERENCES = new Map<string, JsonObject>([
	['customer_disabled', { customer: { ...customer, is_disabled: true } }],
	['subscription_cancelled', inStatus('cancelled')],
	['subscription_paused', inStatus('paused')],
	['trial_started', inStatus('trial_active')],
	['trial_ended', inStatus('trial_ended')],
	[
		'tax_state_threshold_reached',
		{
			type: 'tax_country_threshold_reached',
			country: { name: 'United States', code: 'US', threshold: '0.00' },
			state: { name: 'Ohio', threshold: '100000.00' },
		},
	],
]);

export function sample(name: string): JsonObject {
	return { type: name, ...BODIES[events.get(name)?.about ?? 'customer'], ...DIFFERENCES.get(name) };
}

/** What a look-up would add to the sample of an event. */
export function sampleFound(name: string): JsonObject {
	const body = new Fields(sample(name));
	const status = body.at('subscription').text('status');
	return {
		customer: body.has('customer') ? records.customer : null,
		payment: name === 'payment_received' ? records.payment : null,
		subscription: status === null ? null : { ...records.subscription, status },
	};
}

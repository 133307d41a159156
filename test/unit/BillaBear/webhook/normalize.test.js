const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const itemOf = (event, changes) =>
	host('billaBearTrigger', { options: { currency: 'EUR' } }).item(
		body('billabear', event, changes),
	);

test('a payment gives the whole item', async () => {
	const [paymentId, id] = [
		'52f8c6a1-d907-4e4b-b3c5-7a16e80d29f4',
		'7c1e5b90-42d6-4f38-a1b7-93e0c6d84f25',
	];
	const item = await itemOf('payment_received');
	expect(item).toEqual({
		id: `billabear:payment:${paymentId}`,
		provider: 'billabear',
		type: 'payment.received',
		event: 'payment_received',
		occurredAt: null,
		receivedAt: expect.any(String),
		testMode: null,
		summary: 'Payment of 79.00 EUR received from ines.duarte@example.com',
		customer: { id, email: 'ines.duarte@example.com', name: null, reference: null },
		subscription: expect.anything(),
		amount: { kind: 'payment', value: 79, decimal: '79.00', minor: '7900', currency: 'EUR' },
		details: { paymentId, brand: 'default' },
		warnings: [],
		raw: body('billabear', 'payment_received'),
	});
	expect(new Set(Object.values(item.subscription))).toEqual(new Set([null]));
});

test('a payment may have no customer', async () => {
	expect(await itemOf('payment_received', { customer: null })).toMatchObject({
		customer: { id: null },
		amount: { value: 79 },
		warnings: [],
	});
});

test.each([
	['subscription_created', 'trial_active', 'subscription.created', 'trialing'],
	['subscription_updated', 'overdue_payment_open', 'subscription.updated', 'past_due'],
	['subscription_updated', 'pending_cancel', 'subscription.updated', 'cancelling'],
	['subscription_cancelled', 'pending_cancel', 'subscription.cancellation_scheduled', 'cancelling'],
	['subscription_cancelled', 'active', 'subscription.cancelled', 'cancelled'],
	['trial_started', 'active', 'trial.started', 'trialing'],
	['trial_ended', 'active', 'trial.expired', 'expired'],
	['subscription_updated', 'blocked', 'subscription.updated', null],
])('%s with the status %s is %s and %s', async (event, providerStatus, type, status) => {
	expect(await itemOf(event, { 'subscription.status': providerStatus })).toMatchObject({
		type,
		subscription: { status, providerStatus, planName: 'Studio' },
	});
});

test.each([
	[
		'plan_created',
		{ 'plan.trial_length_in_days': 0, 'plan.has_trial': false },
		{ planCode: 'studio', hasTrial: false, trialDays: null },
	],
	['tax_country_threshold_reached', {}, { countryCode: 'NO', state: null, threshold: 50000 }],
	[
		'tax_state_threshold_reached',
		{ 'state.threshold': '500,000.00' },
		{ state: 'Ohio', threshold: 500000 },
	],
	[
		'integration_customer_support_failure',
		{},
		{ integration: 'customer_support', code: '422', responseStatus: 422 },
	],
	[
		'usage_warning_triggered',
		{
			limit: { warning_level: 'WARNING', amount: 250 },
			end_of_period: '2025-04-04T09:30:00+02:00',
		},
		{ limit: 250, periodEndsAt: '2025-04-04T07:30:00.000Z' },
	],
	['customer_disabled', {}, { disabled: true }],
])('%s has its details', async (event, changes, details) => {
	expect((await itemOf(event, changes)).details).toMatchObject(details);
});

test('a disabled customer is disabled, whatever the body says', async () => {
	const item = await itemOf('customer_disabled', { 'customer.is_disabled': false });
	expect(item.details.disabled).toBe(true);
});

test('a subscription that starts with a trial says so', async () => {
	const item = await itemOf('subscription_created', { 'subscription.status': 'trial_active' });
	expect(item.summary).toBe(
		'Subscription to Studio started as a trial for ines.duarte@example.com',
	);
});

const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const itemOf = (event, changes = {}) =>
	host('servicebotTrigger').item(
		body(
			'servicebot',
			event,
			Object.fromEntries(
				Object.entries(changes).map(([path, value]) => [`event_data.${path}`, value]),
			),
		),
	);

const PLACEHOLDER = { 'instance.payment_plan.amount': 0, 'instance.payment_plan.interval': 'day' };

test("a sign-up has Servicebot's ids, with Stripe's and the properties in details", async () => {
	expect(await itemOf('post_provision')).toMatchObject({
		occurredAt: null,
		testMode: true,
		customer: { id: '64', email: 'jonas.weber@example.com', name: 'Jonas Weber' },
		subscription: {
			id: '128',
			status: 'active',
			providerStatus: 'running',
			planId: '5',
			planName: 'Managed Wiki',
			interval: 'month',
			intervalCount: 1,
		},
		amount: { kind: 'price', decimal: '24.00', currency: 'USD' },
		details: {
			properties: { size: 'Medium', subdomain: 'brightside', 'admin-login': '[redacted]' },
			subscribedAt: '2026-05-04T10:12:33.000Z',
			stripeCustomerId: 'cus_Example64',
			stripeSubscriptionId: 'sub_Example128',
		},
	});
});

test.each([
	['post_provision', { 'instance.status': 'requested' }, 'pending'],
	['post_provision', { 'instance.status': 'missing_payment' }, null],
	['post_provision', { 'instance.trial_end': 32503680000 }, 'trialing'],
	['post_property_change', { 'instance.trial_end': '1581949208' }, 'active'],
	['post_property_change', { 'instance.status': 'waiting_cancellation' }, 'cancelling'],
	['post_decommission', { 'instance.trial_end': '32503680000' }, 'cancelled'],
	['pre_reactivate', {}, 'cancelled'],
	['post_reactivate', { 'instance.trial_end': '32503680000' }, 'active'],
])('%s with %j is %s', async (event, changes, status) => {
	expect((await itemOf(event, changes)).subscription.status).toBe(status);
});

test.each([
	['a free plan', { 'instance.payment_plan.amount': 0 }, '0.00', 'month'],
	[
		'a plan repriced to 0',
		{ 'instance.payment_plan.amount': 0, 'instance.type': 'custom' },
		'0.00',
		'month',
	],
	['a custom order', { ...PLACEHOLDER, 'instance.type': 'custom' }, '0.00', null],
	[
		'a one-time order',
		{
			...PLACEHOLDER,
			'instance.type': 'one_time',
			'instance.references.charge_items': [{ amount: 15000, currency: 'usd' }],
		},
		'150.00',
		null,
	],
	[
		'a one-time order with a later charge',
		{
			...PLACEHOLDER,
			'instance.type': 'one_time',
			'instance.references.charge_items': [
				{ id: 10, amount: 9900, currency: 'usd' },
				{ id: 9, amount: 27500, currency: 'usd' },
			],
		},
		'275.00',
		null,
	],
	[
		'a one-time order without references',
		{ ...PLACEHOLDER, 'instance.type': 'one_time', 'instance.references': undefined },
		null,
		null,
	],
	[
		'a split order',
		{
			...PLACEHOLDER,
			'instance.type': 'split',
			'instance.split_configuration': { splits: [{ amount: 1000 }, { amount: '2550' }] },
		},
		'35.50',
		null,
	],
])('the price of %s', async (_, changes, decimal, interval) => {
	expect(await itemOf('post_provision', changes)).toMatchObject({
		amount: { decimal },
		subscription: { interval },
	});
});

test("a checkout's amount is never the one that the browser sent", async () => {
	expect((await itemOf('pre_provision', { 'request.amount': 1 })).amount.decimal).toBe('24.00');
});

test('a wrapped property is read like the others', async () => {
	const properties = [{ data: { id: 4, name: 'region', type: 'text', data: { value: 'eu' } } }];
	const item = await itemOf('pre_provision', {
		'request.references.service_template_properties': properties,
	});
	expect(item.details.properties).toEqual({ region: 'eu' });
});

test('without references the email comes from the checkout, or is null', async () => {
	expect(
		(
			await itemOf('post_provision', {
				'instance.references': undefined,
				'request.email': 'A@example.com',
			})
		).customer.email,
	).toBe('A@example.com');
	expect(await itemOf('pre_decommission')).toMatchObject({
		customer: { id: '64', email: null },
		details: { properties: null },
	});
});

test('changes that are still to come stay in details', async () => {
	expect((await itemOf('pre_property_change')).details).toMatchObject({
		properties: { size: 'Medium' },
		newProperties: { size: 'Large' },
	});
	expect(await itemOf('pre_payment_structure_change')).toMatchObject({
		amount: { value: 24 },
		details: { newPlan: { price: 240, interval: 'year' } },
	});
	expect((await itemOf('post_cancellation_pending')).subscription).toMatchObject({
		status: 'cancelling',
		cancelsAt: '2026-07-04T10:12:33.000Z',
	});
});

test.each([
	['a plan that the template does not describe', { 'request.payment_structure_template_id': 3 }],
	['a template of 0.11', { template: { id: 5, name: 'Managed Wiki', trial_period_days: 0 } }],
])('a checkout of %s has no price and no trial', async (_, changes) => {
	expect(await itemOf('pre_provision', changes)).toMatchObject({
		amount: { kind: null, value: null },
		subscription: { interval: null },
		details: { trialDays: null },
		warnings: [expect.stringContaining('does not hold the price or the trial')],
	});
});

const JONAS = 'Jonas Weber (jonas.weber@example.com)';
const WIKI = 'Subscription to Managed Wiki at 24.00 USD per month';

test.each([
	['post_provision', { 'instance.status': 'requested' }, `${WIKI} for ${JONAS} awaits approval`],
	['post_provision', { 'instance.status': 'missing_payment' }, `${WIKI} created for ${JONAS}`],
	[
		'post_provision',
		{ 'instance.type': 'custom', 'instance.payment_plan.amount': 0 },
		`Order of Managed Wiki placed for ${JONAS}`,
	],
	[
		'pre_provision',
		{},
		'Checkout for Managed Wiki at a base price of 24.00 USD per month begun by jonas.weber@example.com',
	],
	['pre_property_change', {}, `${WIKI} is about to be changed for ${JONAS}: size`],
	[
		'pre_payment_structure_change',
		{},
		`${WIKI} is about to switch to 240.00 USD per year for ${JONAS}`,
	],
	[
		'post_payment_structure_change',
		{ 'instance.payment_plan.name': 'Business-9' },
		`Plan switched to Business for ${JONAS}: Subscription to Managed Wiki at 240.00 USD per year`,
	],
	[
		'pre_decommission',
		{ 'instance.status': 'cancelled' },
		`${WIKI} is being cancelled again for customer 64`,
	],
])('%s with %j reads "%s"', async (event, changes, summary) => {
	expect((await itemOf(event, changes)).summary).toBe(summary);
});

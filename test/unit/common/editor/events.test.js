const { providers } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const choice = (type, event) =>
	host(type)
		.description.properties.find(({ name }) => name === 'events')
		.options.find(({ value }) => value === event);

test.each([
	[
		'servicebotTrigger',
		'post_provision',
		'On subscription started',
		'Subscription Started (Post-Provision)',
	],
	['billaBearTrigger', 'trial_extended', 'On trial converted', 'Trial Converted (Trial Extended)'],
	[
		'billaBearTrigger',
		'integration_crm_failure',
		'On CRM integration failure',
		'CRM Integration Failure',
	],
	[
		'billaBearTrigger',
		'subscription_paused',
		'On subscription paused (never sent)',
		'Subscription Paused (Never Sent)',
	],
	[
		'servicebotTrigger',
		'post_seat_created',
		'On seat added (never sent)',
		'Seat Added (Post-Seat Created, Never Sent)',
	],
])('%s offers %s as "%s" in the panel, and as "%s" in the list', (type, event, action, name) => {
	expect(choice(type, event)).toMatchObject({ action, name });
});

test.each([...providers.map(({ trigger }) => trigger), 'caskChainTrigger'])(
	'%s tests with a sample from version 1.2 on',
	(type) => {
		const useSample = (typeVersion, parameters) =>
			host(type, parameters, undefined, { typeVersion }).parameters.useSample;
		expect([
			useSample(1.1),
			useSample(1.2),
			useSample(1.1, { useSample: true }),
			useSample(1.2, { useSample: false }),
		]).toEqual([false, true, true, false]);
	},
);

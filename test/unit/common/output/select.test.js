const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const passes = async (type, parameters, sent) => {
	const { status, stored } = await host(type, parameters).post(sent);
	expect(status).toBe(200);
	return stored !== undefined;
};

test.each([
	[{ events: ['plan_created'] }, 'plan_created', true],
	[{ events: ['plan_created'] }, 'plan_deleted', false],
	[{ events: ['plan_created'] }, 'brand_new', false],
	[{ events: ['*'] }, 'brand_new', true],
	[{ events: [], options: { otherEvents: 'one , brand_new' } }, 'brand_new', true],
])('%j lets %s through: %s', async (parameters, type, expected) => {
	expect(await passes('billaBearTrigger', parameters, { type })).toBe(expected);
});

test.each([
	[
		'billaBearTrigger',
		'tax_state_threshold_reached',
		body('billabear', 'tax_state_threshold_reached'),
	],
	[
		'jeraSoftTrigger',
		'clients.custom_fields.update',
		body('jerasoft', 'clients.custom_fields.update', {
			'event.events_id': 'clients.custom_fields_update',
		}),
	],
	[
		'jeraSoftTrigger',
		'email_rates_manager.file_processing_error',
		body('jerasoft', 'email_rates_manager.file_processing_error', {
			'event.events_id': 'email_rates_manager.no_attachments',
		}),
	],
])('%s catches %s under its wrong name', async (type, event, sent) => {
	const item = await host(type, { events: [event] }).item(sent);
	expect(item.event).not.toBe(event);
	expect(item.type).not.toBe('unknown');
});

test("Servicebot's test passes only by name, or while someone listens in the editor", async () => {
	const ping = body('servicebot', 'test');
	expect(await passes('servicebotTrigger', {}, ping)).toBe(false);
	expect(await passes('servicebotTrigger', { events: ['test'] }, ping)).toBe(true);
	expect(await host('servicebotTrigger').item(ping, { mode: 'manual' })).toMatchObject({
		type: 'ping',
	});
});

test.each([
	['upzeloTrigger', body('upzelo', 'flow.started'), 'test'],
	['upzeloTrigger', body('upzelo', 'flow.started', { 'data.test_mode': false }), 'live'],
	['upzeloTrigger', body('upzelo', 'flow.started', { 'data.test_mode': undefined }), 'both'],
	['servicebotTrigger', body('servicebot', 'post_provision'), 'test'],
	[
		'servicebotTrigger',
		body('servicebot', 'post_provision', { 'event_data.instance.payment_plan.livemode': true }),
		'live',
	],
	['servicebotTrigger', body('servicebot', 'pre_provision'), 'both'],
	['caskTrigger', body('cask', 'SubscriptionPaused'), 'live'],
	['caskTrigger', body('cask', 'SubscriptionPaused', { chainId: 43113 }), 'test'],
	['caskTrigger', body('cask', 'SubscriptionPaused', { chainId: 999 }), 'both'],
])('%s lets event %# through in its own mode only', async (type, sent, own) => {
	for (const mode of ['live', 'test']) {
		expect(await passes(type, { options: { mode } }, sent)).toBe(own === mode || own === 'both');
	}
});

test('a trigger with no event selected is not published', async () => {
	await expect(host('upzeloTrigger', { events: [] }).publish()).rejects.toThrow(
		/No event is selected/,
	);
});

describe('Split by Event', () => {
	test.each([
		[
			['plan_updated', 'payment_received'],
			'',
			['Plan Updated', 'Payment Received'],
			{ plan_updated: 0, payment_received: 1 },
		],
		[
			['*', 'plan_updated'],
			'',
			['Plan Updated', 'Other'],
			{ plan_updated: 0, payment_received: 1, new: 1 },
		],
		[['plan_updated'], 'new', ['Plan Updated', 'Other'], { plan_updated: 0, new: 1 }],
		[['*'], '', ['Other'], { plan_updated: 0 }],
	])(
		'%j with other events "%s" has the outputs %j',
		async (events, otherEvents, labels, routes) => {
			const node = host('billaBearTrigger', {
				events,
				options: { splitByEvent: true, otherEvents },
			});
			expect(node.outputs().map(({ displayName }) => displayName)).toEqual(labels);
			for (const [type, index] of Object.entries(routes)) {
				const { outputs } = await node.post({ type });
				expect(outputs.map(({ length }) => length)).toEqual(
					labels.map((_, at) => Number(at === index)),
				);
			}
		},
	);

	test('is off by default', () => {
		expect(
			host('billaBearTrigger', { events: ['plan_updated', 'plan_deleted'] }).outputs(),
		).toEqual(['main']);
	});
});

test.each([
	[['*'], 'All events'],
	[['flow.started', 'request.created'], 'Flow Started, Request Created'],
])('the subtitle of %j is "%s"', (events, subtitle) => {
	const node = host('upzeloTrigger', { events });
	expect(node.evaluate(node.description.subtitle)).toBe(subtitle);
});

const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { startBillaBear } = require('../../../../dev/stand-ins/billabear');
const { HTML, serve } = require('../../../../dev/stand-ins/server');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { useStandIn } = require('../../../support/use-stand-in');

const billaBear = useStandIn(startBillaBear);
const servicebot = useStandIn(startServicebot);
const options = { lookUp: true, currency: 'EUR' };

describe.each([
	['billaBearTrigger', billaBear, body('billabear', 'customer_created'), /API Key/],
	['servicebotTrigger', servicebot, body('servicebot', 'pre_decommission'), /Admin Password/],
])('when the look-up of %s fails', (type, standIn, sent, wrongKey) => {
	test.each([
		['401', { status: 401, body: [] }, wrongKey, 1],
		['429', { status: 429, body: {} }, /429/, 3],
		['500', { status: 500, body: 'example-api-key example-admin-password' }, /500/, 3],
		['a web page', HTML, /Base URL/, 1],
	])('with %s, the event comes out with a warning', async (_, reply, warning, attempts) => {
		standIn().override = () => reply;
		const trigger = host(type, { options }, standIn().credential);
		const item = await trigger.item(sent);
		expect(item.warnings).toEqual([expect.stringMatching(warning)]);
		expect(standIn().requests).toHaveLength(attempts);
		expect(JSON.stringify([item, trigger.logged])).not.toMatch(/example-api-key|example-admin/);
	});

	test('with a redirect, the key does not follow it', async () => {
		const elsewhere = await serve(() => ({ body: {} }));
		standIn().override = () => ({ status: 307, headers: { location: elsewhere.url }, body: '' });
		const item = await host(type, { options }, standIn().credential).item(sent);
		await elsewhere.close();
		expect([item.warnings, elsewhere.requests]).toEqual([
			[expect.stringContaining('redirects')],
			[],
		]);
	});

	test('for want of API fields, the warning names them', async () => {
		expect((await host(type, { options }).item(sent)).warnings).toEqual([
			expect.stringContaining('Base URL'),
		]);
	});
});

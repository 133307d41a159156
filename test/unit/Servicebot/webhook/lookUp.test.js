const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { useStandIn } = require('../../../support/use-stand-in');

const servicebot = useStandIn(startServicebot);
const options = { lookUp: true, currency: 'EUR' };

const itemOf = (event) =>
	host('servicebotTrigger', { options }, servicebot().credential).item(body('servicebot', event));

test('an event without references gets the email and name, and no more of the record', async () => {
	const item = await itemOf('pre_decommission');
	expect(item).toMatchObject({
		customer: { email: 'jonas.weber@example.com', name: 'Jonas Weber' },
		summary: expect.stringContaining('Jonas Weber'),
	});
	expect(JSON.stringify(item)).not.toMatch(/example-hash|9931/);
});

test('an event that has them asks nothing', async () => {
	await itemOf('post_decommission');
	expect(servicebot().requests).toEqual([]);
});

const { SECRET, providers } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

describe.each(providers)('$id', ({ trigger }) => {
	test.each([
		['an unusable secret', { webhookSecret: 'short' }, /too short/],
		['a credential that cannot be loaded', new Error('away'), /could not load/],
	])(
		'with %s is not published at first, and stays live after an edit',
		async (_, credential, cause) => {
			const node = host(trigger, { authentication: 'secret' }, credential);
			await expect(node.publish()).rejects.toThrow(cause);
			await node.publish({ activation: 'update' });
			expect(node.logged).toEqual([expect.stringMatching(cause)]);
		},
	);

	test('refuses an edit after which no delivery could pass until the next one', async () => {
		const edit = (...setUp) => host(trigger, ...setUp).publish({ activation: 'update' });
		await expect(edit({ authentication: 'secret' })).rejects.toThrow(/no credential/);
		await expect(edit({ events: [] }, { webhookSecret: SECRET })).rejects.toThrow(/No event/);
	});
});

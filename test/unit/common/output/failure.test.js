const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { startRpc, transaction } = require('../../../../dev/stand-ins/rpc');
const { useStandIn } = require('../../../support/use-stand-in');

const rpc = useStandIn(startRpc);

describe.each(['continueRegularOutput', 'continueErrorOutput'])('under %s', (onError) => {
	test('a delivery that cannot be confirmed is an error item that keeps the event', async () => {
		const [sent] = transaction('renew').bridgeBodiesInArrivalOrder;
		rpc().override = () => ({ status: 402, body: 'Payment Required' });
		const node = host('caskTrigger', { options: { lookUp: true } }, rpc().credential, { onError });
		expect((await node.post(sent)).items).toEqual([
			{
				error: expect.stringContaining('402'),
				message: expect.stringContaining('402'),
				details: { id: expect.any(String), provider: 'cask', event: sent.event, raw: sent },
			},
		]);
	});

	test('a refusal during a test is an error item too', async () => {
		const node = host('upzeloTrigger', {}, { appId: 'upz_other' }, { onError });
		const { items } = await node.post(body('upzelo', 'flow.started'), { mode: 'manual' });
		expect(items).toEqual([
			{
				error: expect.stringContaining('403'),
				message: expect.any(String),
				details: { provider: 'upzelo' },
			},
		]);
	});
});

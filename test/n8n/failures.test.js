const { IS_N8N_1, TRIGGER, itemsOf } = require('../../dev/n8n');
const { body } = require('../../dev/bodies');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startRpc, transaction } = require('../../dev/stand-ins/rpc');
const { triggerFor, useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const [rpc, billaBear] = [startRpc, startBillaBear].map(useStandIn);

describe('a Cask delivery that cannot be confirmed', () => {
	const n8n = useN8n();
	const [sent] = transaction('renew').bridgeBodiesInArrivalOrder;
	const FAILED = {
		error: expect.stringContaining('402'),
		message: expect.any(String),
		details: expect.objectContaining({ raw: sent }),
	};
	const ROUTED = IS_N8N_1 ? { error: FAILED.error, message: FAILED.details } : FAILED;
	const SPLIT = {
		events: ['SubscriptionCreated', 'SubscriptionRenewed'],
		options: { lookUp: true, splitByEvent: true },
	};

	test.each([
		['stopWorkflow', {}, 'error', [[], [], []]],
		['continueRegularOutput', {}, 'success', [[FAILED], [], []]],
		['continueErrorOutput', {}, 'success', [[], [ROUTED], []]],
		['continueErrorOutput', SPLIT, 'success', [[], [], [ROUTED]]],
	])('under %s with %j is no success', async (onError, parameters, status, outputs) => {
		rpc().override = () => ({ status: 402, body: 'Payment Required' });
		const trigger = await triggerFor(n8n, 'cask', {
			settings: { onError },
			parameters: { options: { lookUp: true }, ...parameters },
			credential: rpc().credential,
		});
		await trigger.post(sent);
		const [execution] = await trigger.executions(1);
		expect([
			execution.status,
			[0, 1, 2].map((output) => itemsOf(execution, TRIGGER, output)),
		]).toEqual([status, outputs]);
	});
});

// n8n 1 has no such protection.
const fromN8n2 = IS_N8N_1 ? describe.skip : describe;

fromN8n2("under n8n's SSRF protection", () => {
	const n8n = useN8n({ env: { N8N_SSRF_PROTECTION_ENABLED: 'true' } });

	test.each(['127.0.0.1', 'localhost'])(
		'a Base URL on %s gets a message that names the allow list',
		async (host) => {
			const credential = {
				...billaBear().credential,
				baseUrl: billaBear().url.replace('127.0.0.1', host),
			};
			const trigger = await triggerFor(n8n, 'billabear', {
				parameters: { options: { lookUp: true } },
				credential,
			});
			await trigger.post(body('billabear', 'customer_created'));
			const cure = expect.stringContaining('N8N_SSRF_ALLOWED_HOSTNAMES');
			expect(await trigger.items(1)).toMatchObject([{ warnings: [cure] }]);
			expect(await n8n.api.testCredential('billaBearApi', credential)).toEqual({
				status: 'Error',
				message: cure,
			});
			expect(billaBear().requests).toEqual([]);
		},
	);

	test('a sample that cannot be sent names the allow list too', async () => {
		const trigger = await triggerFor(n8n, 'upzelo', { typeVersion: 1.2, publish: false });
		await expect(trigger.runManually()).rejects.toThrow(/N8N_SSRF_ALLOWED_HOSTNAMES/);
	});
});

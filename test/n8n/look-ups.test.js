const { TRIGGER, itemsOf, post, waitFor } = require('../../dev/n8n');
const { body } = require('../../dev/bodies');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { RPC_KEY, startRpc, transaction } = require('../../dev/stand-ins/rpc');
const { SILENCE } = require('../../dev/stand-ins/server');
const { signatureOf, startServicebot } = require('../../dev/stand-ins/servicebot');
const { triggerFor, useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const n8n = useN8n();
const [billaBear, servicebot, rpc] = [startBillaBear, startServicebot, startRpc].map(useStandIn);
const lookingUp = (id, standIn) =>
	triggerFor(n8n, id, {
		parameters: { options: { lookUp: true } },
		credential: standIn().credential,
	});

test('BillaBear gets its reply before the look-up, which waits for the record', async () => {
	const trigger = await lookingUp('billabear', billaBear);
	billaBear().override = () => ({ status: 404, body: [] });
	await trigger.post(body('billabear', 'payment_received'));
	await waitFor('a first attempt', () => billaBear().requests.length > 0);
	billaBear().override = undefined;
	expect(await trigger.items(1)).toMatchObject([
		{
			summary: 'Payment of 7900 JPY received from Inês Duarte (ines.duarte@example.com)',
			warnings: [],
		},
	]);
});

test('a silent API costs the event nothing but a warning', async () => {
	const trigger = await lookingUp('billabear', billaBear);
	billaBear().override = () => SILENCE;
	await trigger.post(body('billabear', 'customer_created'));
	expect(await trigger.items(1)).toMatchObject([
		{ type: 'customer.created', warnings: [expect.stringContaining('did not answer in time')] },
	]);
	expect(billaBear().requests).toHaveLength(3);
});

test('a Servicebot cancellation gets its email', async () => {
	const trigger = await lookingUp('servicebot', servicebot);
	await trigger.post(body('servicebot', 'pre_decommission'));
	expect(await trigger.items(1)).toMatchObject([
		{ customer: { email: 'jonas.weber@example.com' } },
	]);
});

test('a Cask body gives what the chain confirms: two payments, or nothing', async () => {
	const trigger = await lookingUp('cask', rpc);
	const [sent] = transaction('double-renewal').bridgeBodiesInArrivalOrder;
	await Promise.all(
		[sent, sent, sent, { ...sent, event: 'SubscriptionCanceled' }].map((each) =>
			trigger.post(each),
		),
	);
	expect((await trigger.items(4)).map(({ id, amount }) => [id.slice(-2), amount.decimal])).toEqual([
		[':0', '1.00'],
		[':1', '1.00'],
	]);
});

test('a transaction that the node does not know fails the execution, and a retry gives the item', async () => {
	const trigger = await lookingUp('cask', rpc);
	const receipts = rpc().chain.receipts.splice(0);
	await trigger.post(transaction('renew').bridgeBodiesInArrivalOrder[0]);
	const [failed] = await trigger.executions(1);
	expect([failed.status, failed.data.resultData.error.message]).toEqual([
		'error',
		expect.stringContaining('knows no such transaction'),
	]);

	rpc().chain.receipts = receipts;
	expect(itemsOf(await n8n.api.retryExecution(failed.id), TRIGGER)).toMatchObject([
		{ amount: { decimal: '8.00' }, details: { verified: true } },
	]);
	expect(JSON.stringify(failed) + n8n.log()).not.toContain(RPC_KEY);
});

test.each([
	['billaBearApi', billaBear, { apiKey: 'wrong' }, /API Key/],
	['servicebotApi', servicebot, { password: 'wrong' }, /Admin Password/],
	['caskChainApi', rpc, { chainId: 10 }, /belongs to chain 137/],
])('the test of %s makes a real call', async (type, standIn, mistake, message) => {
	expect(await n8n.api.testCredential(type, standIn().credential)).toMatchObject({ status: 'OK' });
	expect(await n8n.api.testCredential(type, { ...standIn().credential, ...mistake })).toEqual({
		status: 'Error',
		message: expect.stringMatching(message),
	});
});

describe('Servicebot', () => {
	const signed = (options, next) =>
		triggerFor(n8n, 'servicebot', {
			next,
			parameters: { authentication: 'signature', options },
			credential: { ...servicebot().credential, webhookSecret: '' },
		});
	const text = JSON.stringify(body('servicebot', 'post_decommission'));
	const send = (url) => post(url, text, { headers: signatureOf(text) });
	const pause = {
		name: 'Pause',
		type: 'n8n-nodes-base.wait',
		typeVersion: 1.1,
		parameters: { amount: 2 },
	};

	test('has one endpoint after five publishes, a test run and a restart, and none after unpublishing', async () => {
		const urls = () => servicebot().endpoints.map((row) => row.endpoint_url);
		const [foreign] = urls();
		const trigger = await signed({ registerWebhook: true });
		for (let round = 2; round <= 5; round++) {
			const { nodes } = await n8n.api.getWorkflow(trigger.workflowId);
			nodes[0].parameters.options.otherEvents = `round_${round}`;
			await n8n.api.updateWorkflow(trigger.workflowId, { nodes });
			await n8n.api.publish(trigger.workflowId);
			expect(urls()).toEqual([foreign, trigger.url]);
		}
		await trigger.runManually();
		await send(trigger.testUrl);
		await trigger.executions(1);
		await n8n.restart();
		await waitFor('the webhook', async () => (await send(trigger.url)).status === 200);
		expect(urls()).toEqual([foreign, trigger.url]);

		await n8n.api.unpublish(trigger.workflowId);
		await waitFor('the removal', () => urls().length < 2);
		expect(urls()).toEqual([foreign]);
	});

	test.each([
		[true, 'Pause'],
		[false, undefined],
	])(
		'with Wait for Workflow %s, the last node done at the reply is %s',
		async (waitForWorkflow, last) => {
			const trigger = await signed({ waitForWorkflow }, [pause]);
			const reply = await send(trigger.url);
			const repliedAt = Date.now();
			expect(reply.status).toBe(200);
			expect(() => JSON.parse(reply.text)).toThrow();
			const [{ startTime, executionTime }] = (await trigger.executions(1))[0].data.resultData
				.runData.Pause;
			expect(startTime + executionTime <= repliedAt ? 'Pause' : undefined).toBe(last);
		},
	);

	test('with Wait for Workflow, a dropped repeat is not answered with JSON either', async () => {
		const trigger = await signed({ waitForWorkflow: true });
		const signUp = JSON.stringify(body('servicebot', 'post_provision'));
		for (const copy of [signUp, signUp]) {
			expect(await trigger.post(copy, { headers: signatureOf(copy) })).toMatchObject({
				status: 200,
				text: '',
			});
		}
		expect(await trigger.items(2)).toHaveLength(1);
	});
});

const fs = require('node:fs');
const { IS_N8N_1, TRIGGER, addTrigger, itemsOf, waitFor } = require('../../dev/n8n');
const { checkOutput } = require('../support/schema');
const { startEvm } = require('../../dev/stand-ins/evm');
const { CAPS, PASSING, REPLIES } = require('../../dev/stand-ins/rpc-replies');
const { useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const OTHER = `0x${'1'.repeat(40)}`;
const DURABLE = {
	N8N_SCHEDULER_ENABLED: 'true',
	N8N_SCHEDULER_EXECUTOR_INTERVAL: '1',
	N8N_SCHEDULER_POLL_TRIGGERS_ENABLED: 'true',
};

// Each poll time fires once a minute. With twenty of them, a test does not wait a minute a poll.
const pollTimes = {
	item: Array.from({ length: 20 }, (_, index) => ({
		mode: 'custom',
		cronExpression: `${index * 3} * * * * *`,
	})),
};

const evm = useStandIn(startEvm);

async function pollerIn(n8n, options, rest) {
	const trigger = await addTrigger(n8n, {
		type: 'caskChainTrigger',
		parameters: { pollTimes, options },
		credential: { type: 'caskChainApi', data: evm().credential },
		...rest,
	});
	const { workflowId } = trigger;
	const inEveryNode = (execution) =>
		Object.keys(execution.data.resultData.runData).flatMap((node) => itemsOf(execution, node));
	const succeeded = async () =>
		(await trigger.executions(0)).filter(({ status }) => status === 'success');
	const items = async () => checkOutput((await succeeded()).flatMap(inEveryNode));

	return {
		...trigger,
		items,
		/** Waits for the last of these subscriptions, and so shows any loss or repeat before it. */
		async expectNumbers(expected) {
			const numbers = async () => (await items()).map(({ details }) => Number(details.tokenId));
			const hasLast = async () => (await numbers()).includes(expected.at(-1));
			await waitFor(`the events ${expected}`, hasLast, { timeout: 180_000, interval: 500 });
			expect(await numbers()).toEqual(expected);
		},
		failures: async () =>
			(await trigger.executions(0)).flatMap(({ data }) => data.resultData.error?.message ?? []),
		async edit(change) {
			const { nodes } = await n8n.api.getWorkflow(workflowId);
			await n8n.api.updateWorkflow(workflowId, { nodes: [{ ...nodes[0], ...change }] });
			await n8n.api.publish(workflowId);
		},
		end: () => n8n.api.unpublish(workflowId),
	};
}

/** Kills n8n after it has saved the poll that finds `emit`'s events, and before their execution. */
async function killInTheGap(n8n, { workflowId }, emit) {
	const saved = async () => JSON.stringify((await n8n.api.getWorkflow(workflowId)).staticData);
	const before = await saved();
	fs.writeFileSync(n8n.holdFile, '');
	await emit();
	await waitFor(
		'the save',
		async () => n8n.log().includes('Holding') && (await saved()) !== before,
	);
	await n8n.kill();
	fs.rmSync(n8n.holdFile);
}

describe('with the default scheduler', () => {
	const n8n = useN8n();

	test("on a free plan's node, edits, an outage and a kill -9 lose and repeat nothing", async () => {
		await evm().emit('renew', 99);
		await evm().mine(10);
		evm().habits = { cap: CAPS.QuickNode };
		const trigger = await pollerIn(n8n, { keepDuplicates: true });

		// The logs come from a replica that lags, and the first look-up meets a rate limit.
		evm().habits.lag = 5;
		evm().spoil('eth_call', PASSING["QuickNode's limit inside a 200"], 1);
		await evm().emit('renew', 1);
		await waitFor('the lag', () => n8n.log().includes('does not show the logs'));
		await evm().mine(20);
		await trigger.expectNumbers([1]);
		expect(await trigger.items()).toMatchObject([
			{
				type: 'payment.received',
				testMode: true,
				occurredAt: expect.any(String),
				customer: { reference: 'order-1' },
				subscription: { planId: '7', interval: 'month' },
				amount: { decimal: '19.99', minor: '19990000000000000000', currency: 'DAI' },
				details: { verified: true, protocolFee: '0.1999' },
				warnings: [],
			},
		]);
		evm().habits.lag = 0;

		// The node is renamed and a provider is added while the RPC service refuses connections.
		evm().spoil(() => true, PASSING['a dropped connection']);
		await evm().emit('pause', 2);
		await evm().emit('renew', 3, OTHER);
		const providerAddresses = `${evm().credential.providerAddresses}, ${OTHER}`;
		await n8n.api.request('PATCH', `/credentials/${trigger.credentialId}`, {
			name: 'Two providers',
			type: 'caskChainApi',
			data: { ...evm().credential, providerAddresses },
		});
		await trigger.edit({ name: 'Renamed' });
		evm().recover();
		await trigger.expectNumbers([1, 2, 3]);

		await killInTheGap(n8n, trigger, () => evm().emit('renewTwo', 4));
		await n8n.start();
		await trigger.expectNumbers([1, 2, 3, 4, 5]);

		// n8n 2 does not restart a trigger for this setting. n8n 1 does, and so meets the refusal.
		if (!IS_N8N_1) await trigger.edit({ executeOnce: true });
		await evm().emit('renewTwo', 6);
		await trigger.expectNumbers([1, 2, 3, 4, 5, 6, 7]);
		expect(await trigger.failures()).toEqual([]);
		await trigger.end();
	});

	test('pruned blocks fail one execution, which names the cause', async () => {
		const trigger = await pollerIn(n8n, {});
		evm().habits = { oldest: 50, prunedReply: REPLIES.archiveOnly };
		await evm().emit('renew', 1);
		await evm().mine(60);
		await waitFor('the failure', async () => (await trigger.failures()).length > 0, {
			timeout: 180_000,
			interval: 1_000,
		});
		evm().habits = {};
		await trigger.expectNumbers([1]);
		expect(await trigger.failures()).toEqual([expect.stringContaining('lacks the history')]);
		await trigger.end();
	});

	test('a test in the editor shows the newest real event', async () => {
		await evm().emit('renew', 1);
		await evm().emit('pause', 2);
		const { executionId } = await (await pollerIn(n8n, {}, { publish: false })).runManually();
		expect(itemsOf(await n8n.api.waitForExecution(executionId), TRIGGER)).toMatchObject([
			{ event: 'SubscriptionPendingPause', details: { tokenId: '2' } },
		]);
	});
});

describe('with the durable scheduler', () => {
	const n8n = useN8n({ env: DURABLE });

	test('it moves on through quiet blocks, and a kill -9 loses nothing', async () => {
		await evm().mine(600);
		await evm().emit('renew', 1);
		const trigger = await pollerIn(n8n, { startBlock: 1, maxBlockRange: 1 });
		await trigger.expectNumbers([1]);
		expect(await trigger.executions(0)).toHaveLength(1);
		await killInTheGap(n8n, trigger, () => evm().emit('renewTwo', 2));
		await n8n.start();
		await trigger.expectNumbers([1, 2, 3]);
	});
});

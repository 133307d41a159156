const { TRIGGER, itemsOf, waitFor } = require('../../scripts/n8n');
const { startEvm } = require('../support/stand-ins/evm');
const { useStandIn } = require('../support/stand-ins/server');
const { triggerFor, useN8n } = require('../support/use-n8n');

const n8n = useN8n();
const evm = useStandIn(startEvm);

const poller = (options, publish = true) =>
	triggerFor(n8n, 'cask', {
		type: 'caskChainTrigger',
		parameters: {
			pollTimes: { item: [{ mode: 'everyMinute' }] },
			options: { confirmations: 0, ...options },
		},
		credential: evm().credential,
		publish,
	});

/** The subscription numbers of all items so far, once there are `count`. */
async function numbers(trigger, count) {
	const items = await waitFor(
		`${count} items`,
		async () => {
			const all = await trigger.items(0);
			return all.length >= count && all;
		},
		{ timeout: 180_000, interval: 500 },
	);
	return items.map(({ details }) => Number(details.tokenId));
}

/** n8n polls as it publishes, which saves waiting a minute for the schedule. */
async function pollNow({ workflowId }) {
	await n8n.api.unpublish(workflowId);
	await n8n.api.publish(workflowId);
}

test('it starts now, polls on schedule, and loses nothing to a restart, an outage or a reorg', async () => {
	await evm().emit('renew', 1);
	const trigger = await poller();

	// A restart before the first event: the starting point must have been saved.
	await trigger.executions(0);
	await n8n.halt();
	await evm().emit('renew', 2);
	await evm().emit('renew', 99, `0x${'1'.repeat(40)}`);
	await evm().emit('pause', 3);
	await n8n.start();
	expect(await numbers(trigger, 2)).toEqual([2, 3]);
	expect(await trigger.items(0)).toMatchObject([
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
		{ type: 'subscription.pause_scheduled', amount: { kind: 'price' } },
	]);

	// The node is away while n8n starts. The scheduled poll catches up.
	await n8n.halt();
	const snapshot = await evm().ask('evm_snapshot');
	await evm().emit('renew', 4);
	evm().override = () => ({ status: 502, body: 'Away' });
	await n8n.start();
	await waitFor('the failed poll', () => n8n.log().includes('answered with an error (502)'));
	evm().override = undefined;
	expect(await numbers(trigger, 3)).toEqual([2, 3, 4]);

	// The block that was read last is replaced by one with another event.
	await evm().ask('evm_revert', snapshot);
	await evm().emit('renew', 5);
	await evm().emit('renew', 6);
	await pollNow(trigger);
	expect(await numbers(trigger, 5)).toEqual([2, 3, 4, 5, 6]);
	await n8n.api.unpublish(trigger.workflowId);
});

test('with confirmations, an event that a reorg undoes never comes out', async () => {
	const snapshot = await evm().ask('evm_snapshot');
	await evm().emit('renew', 1);
	const trigger = await poller({ confirmations: 2, startBlock: 1 });
	await evm().ask('evm_revert', snapshot);
	for (const id of [2, 3, 4]) await evm().emit('renew', id);
	await pollNow(trigger);
	expect(await numbers(trigger, 1)).toEqual([2]);
	await n8n.api.unpublish(trigger.workflowId);
});

test('another Start Block reads blocks again, and gives only what was missed', async () => {
	await evm().emit('renew', 1);
	await evm().emit('renew', 2);
	const trigger = await poller({ startBlock: 3 });
	expect(await numbers(trigger, 1)).toEqual([2]);
	const { nodes } = await n8n.api.getWorkflow(trigger.workflowId);
	nodes[0].parameters.options.startBlock = 1;
	await n8n.api.updateWorkflow(trigger.workflowId, { nodes });
	await n8n.api.publish(trigger.workflowId);
	expect(await numbers(trigger, 2)).toEqual([2, 1]);
	await n8n.api.unpublish(trigger.workflowId);
});

test('a test in the editor shows the newest real event', async () => {
	await evm().emit('renew', 1);
	await evm().emit('pause', 2);
	const { executionId } = await (await poller({}, false)).runManually();
	expect(itemsOf(await n8n.api.waitForExecution(executionId), TRIGGER)).toMatchObject([
		{ event: 'SubscriptionPendingPause', details: { tokenId: '2' } },
	]);
});

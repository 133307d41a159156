// What completes an event, in the poller and in Confirm on Chain alike.
const { chainTrigger } = require('../../../support/chain-host');
const { host } = require('../../../support/host');
const { startEvm } = require('../../../../dev/stand-ins/evm');
const { startMemoryChain } = require('../../../../dev/stand-ins/memory-chain');
const { PASSING, REPLIES } = require('../../../../dev/stand-ins/rpc-replies');
const { useStandIn } = require('../../../support/use-stand-in');

const chain = useStandIn(startMemoryChain);
const LOOK_UPS = ['eth_getTransactionReceipt', 'eth_getBlockByHash', 'eth_call'];
const COMPLETE = {
	occurredAt: expect.any(String),
	subscription: { interval: 'month', providerStatus: 'Active' },
	amount: { decimal: '19.99', currency: 'DAI' },
	warnings: [],
};
const RECEIPTS = [
	['stays null', () => null],
	['has status 1 and no logs', (receipt) => ({ ...receipt, logs: [] })],
];
const isStateOf =
	(id) =>
	(method, [call]) =>
		method === 'eth_call' && call.data.length > 10 && Number(`0x${call.data.slice(10)}`) === id;

async function withTwoEvents() {
	const trigger = await chainTrigger(chain());
	await chain().emit('renew', 1);
	await chain().emit('renew', 2);
	return trigger;
}

describe('the poller', () => {
	test.each(RECEIPTS)('gives whole events at once where a receipt %s', async (_, receipt) => {
		const trigger = await withTwoEvents();
		chain().habits = { receipt };
		expect(await trigger.poll()).toMatchObject([COMPLETE, COMPLETE]);
	});

	test.each(Object.entries(PASSING))(
		'waits out %s, in a poll or until the next',
		async (_, reply) => {
			const trigger = await chainTrigger(chain());
			for (const [index, method] of LOOK_UPS.entries()) {
				await chain().emit('renew', 2 * index);
				chain().spoil(method, reply, 2);
				expect(await trigger.poll()).toMatchObject([COMPLETE]);
				await chain().emit('renew', 2 * index + 1);
				chain().spoil(method, reply);
				await trigger.poll();
				chain().recover();
				await trigger.poll();
			}
			expect(trigger.items).toMatchObject(Array(6).fill(COMPLETE));
		},
	);

	test.each([
		['an error never seen before', 3],
		['a bad gateway', 6],
	])('gives an event that meets %s for good with a warning, in poll %i', async (name, polls) => {
		const trigger = await withTwoEvents();
		chain().spoil(isStateOf(1), PASSING[name]);
		await trigger.polls(polls - 1);
		expect(trigger.items).toEqual([]);
		expect(await trigger.poll()).toMatchObject([
			{
				amount: COMPLETE.amount,
				subscription: { interval: null },
				warnings: [expect.stringContaining('some fields are empty')],
			},
			COMPLETE,
		]);
		expect(trigger.failures).toEqual([]);
	});

	test('does not blame the vault for a payment that the node will not show', async () => {
		const trigger = await withTwoEvents();
		chain().habits = { receipt: () => null };
		chain().spoil((_, [filter]) => Array.isArray(filter?.address), { body: { result: [] } });
		await trigger.polls(3);
		const empty = { amount: { value: null }, warnings: [expect.stringContaining('other logs')] };
		expect(trigger.items).toMatchObject([empty, empty]);
	});

	test('never gives an event up for a rate limit', async () => {
		const trigger = await withTwoEvents();
		chain().spoil('eth_call', PASSING["QuickNode's limit inside a 200"]);
		await trigger.polls(12);
		chain().recover();
		expect(await trigger.poll()).toMatchObject([COMPLETE, COMPLETE]);
	});

	test("takes the plan from today's state at once where the node keeps no other", async () => {
		const trigger = await withTwoEvents();
		chain().spoil((method, [, tag]) => method === 'eth_call' && tag !== 'latest', REPLIES.noState);
		expect((await trigger.poll())[0]).toMatchObject({
			subscription: { interval: 'month', providerStatus: null },
			warnings: [expect.stringContaining('lacks the history')],
		});
	});
});

describe('Confirm on Chain', () => {
	async function confirmed(spoil) {
		const trigger = await withTwoEvents();
		const [{ raw }] = await trigger.poll();
		spoil();
		return await host('caskTrigger', { options: { lookUp: true } }, chain().credential).item(raw);
	}

	test.each(RECEIPTS)('confirms an event whose receipt %s', async (_, receipt) => {
		expect(await confirmed(() => (chain().habits = { receipt }))).toMatchObject(COMPLETE);
	});

	test.each(RECEIPTS)(
		'fails, and drops nothing, where it %s and the logs lag',
		async (_, receipt) => {
			await expect(confirmed(() => (chain().habits = { receipt, lag: 2 }))).rejects.toThrow(
				/may be/,
			);
		},
	);

	test.each(Object.entries(PASSING))('waits out %s in every call', async (_, reply) => {
		let calls = 0;
		const spoil = () => chain().spoil(() => ++calls % 3 !== 0, reply);
		expect(await confirmed(spoil)).toMatchObject(COMPLETE);
	});
});

describe('on a real EVM, which can put several transactions into a block', () => {
	const evm = useStandIn(startEvm);

	test('the poller makes no call twice for events of one transaction or one block', async () => {
		const trigger = await chainTrigger(evm());
		await evm().ask('miner_stop');
		await evm().emit('renewTwo', 1);
		await evm().emit('pause', 2);
		await evm().mine(1);
		evm().resetCounts();
		await trigger.poll();
		const calls = evm().requests.map(({ sent }) => sent);
		expect(trigger.numbers()).toEqual([1, 2, 2]);
		expect(calls).toEqual([...new Set(calls)]);
	});
});

// Calls are this trigger's speed. The recorded node stands in, as it makes blocks for nothing.
const { chainTrigger } = require('../../../support/chain-host');
const { useClock } = require('../../../support/clock');
const { startRpc } = require('../../../../dev/stand-ins/rpc');
const { CAPS } = require('../../../../dev/stand-ins/rpc-replies');
const { useStandIn } = require('../../../support/use-stand-in');

const rpc = useStandIn(startRpc);
const clock = useClock();
const ARBITRUM = 240;

const minutes = (count, blocks) => () => {
	clock.pass(count);
	rpc().chain.head += count * blocks;
	rpc().chain.finalized &&= rpc().chain.head;
};
const ranges = () =>
	rpc()
		.calls('eth_getLogs')
		.filter(([{ topics }]) => topics)
		.map(([{ fromBlock, toBlock }]) => ({ size: toBlock - fromBlock + 1, to: Number(toBlock) }));
const blocksRead = () => ranges().reduce((sum, { size }) => sum + size, 0);

test.each([
	['up to the finalized block', {}, {}],
	['where there is no such tag', { finalized: null }, {}],
	['with confirmations', {}, { confirmations: 12 }],
])('an idle poll %s makes at most 3 calls, and no execution', async (_, chain, options) => {
	Object.assign(rpc().chain, chain);
	const trigger = await chainTrigger(rpc(), options);
	expect(Math.max(...(await trigger.polls(20, minutes(1, ARBITRUM))))).toBe(3);
	expect(trigger.executions).toEqual([]);
});

test.each(['QuickNode', 'Alchemy', 'Ankr', 'a service with words of its own'])(
	'it finds the very cap of %s, and keeps up with Arbitrum at about a call a range',
	async (name) => {
		const [cap] = (rpc().habits.cap = CAPS[name]);
		const trigger = await chainTrigger(rpc());
		await trigger.polls(4, minutes(1, ARBITRUM));
		rpc().resetCounts();
		const calls = await trigger.polls(3, minutes(1, ARBITRUM));
		const sizes = ranges().map(({ size }) => size);
		expect(sizes.sort((a, b) => a - b)[sizes.length >> 1]).toBe(cap);
		expect(ranges().at(-1).to).toBe(rpc().chain.head);
		expect(Math.max(...calls)).toBeLessThanOrEqual(Math.ceil(ARBITRUM / cap) + 6);
	},
);

test('it takes wide ranges again once the cap is gone', async () => {
	rpc().habits.cap = CAPS.QuickNode;
	const trigger = await chainTrigger(rpc());
	await trigger.polls(2, minutes(1, ARBITRUM));
	rpc().habits = {};
	expect((await trigger.polls(2, minutes(1, ARBITRUM))).at(-1)).toBe(3);
});

test('a trigger that cannot keep up says so', async () => {
	rpc().habits.cap = CAPS.QuickNode;
	const trigger = await chainTrigger(rpc());
	await trigger.polls(3, minutes(60, ARBITRUM));
	expect(trigger.failures).toEqual([expect.stringMatching(/blocks behind.*every minute/)]);
});

test('after five quiet hours on Arbitrum, a restart reads fewer than 20,000 blocks', async () => {
	const trigger = await chainTrigger(rpc());
	let unsaved = 0;
	await trigger.polls(300, () => {
		unsaved = Math.max(unsaved, rpc().chain.head - trigger.saved().memory.next);
		minutes(1, ARBITRUM)();
	});
	rpc().resetCounts();
	await trigger.flow.restart();
	expect(Math.max(unsaved, blocksRead())).toBeLessThan(20_000);
	expect(trigger.executions).toHaveLength(8);
});

test('a restart reads the last batch again, but not the quiet blocks behind it', async () => {
	minutes(1, 70_000)();
	const trigger = await chainTrigger(rpc(), { startBlock: 1 });
	rpc().resetCounts();
	await trigger.flow.restart();
	expect(trigger.executions).toHaveLength(2);
	expect(blocksRead()).toBeLessThan(20_000);
});

test('a slow chain is saved every six hours', async () => {
	const trigger = await chainTrigger(rpc());
	await trigger.polls(13, minutes(60, 12));
	expect(trigger.executions).toHaveLength(2);
});

test('under the durable scheduler it moves on through a quiet past', async () => {
	minutes(1, 4_000)();
	const trigger = await chainTrigger(
		rpc(),
		{ startBlock: 100, maxBlockRange: 5 },
		{ durable: true },
	);
	await trigger.polls(3);
	expect(ranges().at(-1).to).toBe(rpc().chain.head);
	expect(blocksRead()).toBeLessThan(4_100);
});

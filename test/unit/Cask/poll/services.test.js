// The habits of real RPC services, in front of a healthy chain.
const { chainTrigger } = require('../../../support/chain-host');
const { useClock } = require('../../../support/clock');
const { startMemoryChain } = require('../../../../dev/stand-ins/memory-chain');
const { CAPS, PASSING, REPLIES } = require('../../../../dev/stand-ins/rpc-replies');
const { SILENCE } = require('../../../../dev/stand-ins/server');
const { useStandIn } = require('../../../support/use-stand-in');

const chain = useStandIn(startMemoryChain);
const clock = useClock();
const isFinalized = (_, [tag]) => tag === 'finalized';
const isRange = (method, [filter]) => method === 'eth_getLogs' && 'topics' in filter;

test.each(Object.entries(CAPS))('under the cap of %s, every event comes', async (_, cap) => {
	chain().habits = { cap };
	const trigger = await chainTrigger(chain());
	for (const id of [1, 2, 3])
		await chain()
			.emit('renew', id)
			.then(() => chain().mine(40));
	await trigger.polls(1);
	expect([trigger.numbers(), trigger.failures]).toEqual([[1, 2, 3], []]);
});

test('a range that the node takes too long for is narrowed', async () => {
	const trigger = await chainTrigger(chain());
	chain().habits = { cap: [30, SILENCE] };
	await chain().mine(80);
	await chain().emit('renew', 1);
	await trigger.polls(1);
	expect([trigger.numbers(), trigger.failures]).toEqual([[1], []]);
});

describe.each([
	['no cap', undefined],
	['a cap of 5', CAPS.QuickNode],
])('with %s, a replica that lags', (_, cap) => {
	test.each([
		['5 blocks', { lag: 5 }],
		['100 blocks', { lag: 100 }],
		['5 blocks and answers any hash', { lag: 5, ignoresHashes: true }],
		['20 blocks and says so', { lag: 20, tellsOfLag: true }],
	])('%s loses nothing and fails no execution', async (_, habits) => {
		await chain().mine(110);
		const trigger = await chainTrigger(chain());
		chain().habits = { cap, ...habits };
		await chain().emit('renew', 1);
		await trigger.polls(4, () => chain().mine(Math.floor(habits.lag / 5)));
		expect(trigger.numbers()).toEqual([]);
		await trigger.polls(3, () => chain().mine(habits.lag));
		expect([trigger.numbers(), trigger.failures]).toEqual([[1], []]);
	});

	test('loses nothing where another replica answers the proof', async () => {
		const trigger = await chainTrigger(chain());
		chain().habits = {
			cap,
			lag: 5,
			reachesLaggard: (method) => isRange(method, chain().requests.at(-1).json.params),
		};
		await chain().mine(70);
		await chain().emit('renew', 1);
		await trigger.polls(4, () => chain().mine(1));
		expect(trigger.numbers()).toEqual([]);
		await trigger.polls(1, () => chain().mine(70));
		expect(trigger.numbers()).toEqual([1]);
	});
});

test.each([
	['wants an address', REPLIES.needsAddress, (filter) => !filter.address],
	['takes no hash', REPLIES.noHashes, (filter) => filter.blockHash],
	[
		'wants numbers and an address',
		REPLIES.noHashes,
		(filter) => filter.blockHash || !filter.address,
	],
])('a node that %s is asked in another way, and the cursor moves', async (_, reply, declines) => {
	chain().spoil((method, [filter]) => method === 'eth_getLogs' && declines(filter), reply);
	const trigger = await chainTrigger(chain());
	expect(await trigger.polls(4, () => chain().mine(40))).toEqual([3, 3, 3, 3]);
	await chain().emit('renew', 1);
	await trigger.poll();
	expect(trigger.saved().memory.next).toBeGreaterThan(50);
});

test('a replica that always lags, and says so in unknown words, still gives each event', async () => {
	const trigger = await chainTrigger(chain());
	chain().habits = { lag: 5, tellsOfLag: true, lagReply: PASSING['an error never seen before'] };
	await chain().emit('renew', 1);
	await trigger.polls(3, () => chain().mine(10));
	expect(trigger.numbers()).toEqual([1]);
});

describe('the finalized block', () => {
	test.each([...Object.entries(PASSING), ['geth', REPLIES.noFinalized]])(
		'is waited for through %s',
		async (_, reply) => {
			chain().habits.finalized = 1;
			const trigger = await chainTrigger(chain());
			await chain().emit('renew', 1);
			await chain().mine(70);
			chain().spoil(isFinalized, reply);
			await trigger.polls(2);
			expect([trigger.numbers(), trigger.failures]).toEqual([[], []]);
			chain().recover();
			chain().habits.finalized = 2;
			expect(await trigger.poll()).toHaveLength(1);
		},
	);

	test('is not given up for a fault during the first poll', async () => {
		chain().habits.finalized = 1;
		chain().spoil(isFinalized, REPLIES.noFinalized);
		const trigger = await chainTrigger(chain());
		chain().recover();
		await chain().emit('renew', 1);
		await chain().mine(70);
		await trigger.polls(2);
		expect(trigger.numbers()).toEqual([]);
	});

	test('that stands still for a day fails one execution', async () => {
		chain().habits.finalized = 1;
		const trigger = await chainTrigger(chain());
		await trigger.polls(2, () => chain().mine(5));
		clock.pass(24 * 60);
		await trigger.polls(3);
		expect(trigger.failures).toEqual([
			expect.stringMatching(/finalized .* 24 hours.*Confirmations/),
		]);
	});

	test('may stand still on a local chain that makes no blocks', async () => {
		const trigger = await chainTrigger(chain());
		await trigger.polls(3, () => clock.pass(24 * 60));
		expect(trigger.failures).toEqual([]);
	});
});

describe.each([
	['gives nothing', {}],
	['says so', { prunedReply: REPLIES.pruned }],
	['wants a token', { prunedReply: REPLIES.archiveOnly, keepsHeaders: true }],
])('a node that has pruned the blocks, and %s,', (_, habits) => {
	test.each([0, 1])('is told of once, and another node catches up (%i)', async (earlier) => {
		const trigger = await chainTrigger(chain());
		await trigger.polls(earlier, () => chain().mine(1));
		await chain().emit('renew', 1);
		await chain().mine(100);
		chain().habits = { ...habits, oldest: 50 };
		await trigger.polls(3);
		await chain().emit('renew', 2);
		await trigger.polls(12);
		expect(trigger.failures).toEqual([
			expect.stringMatching(/lacks the history.*archive.*Start Block/),
		]);
		chain().habits = {};
		await trigger.poll();
		expect(trigger.numbers()).toEqual([1, 2]);
	});

	test('is refused on publishing with such a Start Block', async () => {
		await chain().mine(100);
		chain().habits = { ...habits, oldest: 50 };
		await expect(chainTrigger(chain(), { startBlock: 2 })).rejects.toThrow(/lacks the history/);
	});
});

test('a node that keeps old headers without their logs is found out', async () => {
	await chain().emit('renew', 1);
	await chain().mine(100);
	chain().habits = { oldest: 50, keepsHeaders: true };
	await expect(chainTrigger(chain(), { startBlock: 2 })).rejects.toThrow(/lacks the history/);
});

test.each([
	['a closed endpoint', () => true, REPLIES.closed, 1, /refused access.*key/],
	['a quota that is used up', () => true, REPLIES.quota, 10, /quota.*402/],
	['a rate limit', () => true, PASSING["QuickNode's limit inside a 200"], 10, /limiting/],
	['a method that is off', 'eth_getLogs', REPLIES.logsOff, 10, /declined eth_getLogs.*another/],
	['a replica that never catches up', 'eth_getLogs', REPLIES.beyondHead, 10, /lags|not show/],
	['an unknown answer for "finalized"', isFinalized, REPLIES.logsOff, 10, /Confirmations/],
])('%s is told once, and loses nothing', async (_, matches, reply, polls, message) => {
	const trigger = await chainTrigger(chain());
	await chain().emit('renew', 1);
	await chain().mine(3);
	chain().spoil(matches, reply);
	await trigger.polls(polls - 1);
	expect(trigger.failures).toEqual([]);
	await trigger.polls(3);
	expect(trigger.failures).toEqual([expect.stringMatching(message)]);
	chain().recover();
	await trigger.poll();
	expect(trigger.numbers()).toEqual([1]);
});

test('a node without eth_getLogs is refused on publishing', async () => {
	chain().spoil('eth_getLogs', REPLIES.logsOff);
	await expect(chainTrigger(chain())).rejects.toThrow(/declined eth_getLogs/);
});

// The cursor through edits, restarts, reorgs and the upgrade.
const memory = require('../../../fixtures/released/chain-memory.json');
const { cursor: released } = require('../../../fixtures/released/cursor.json');
const { chainTrigger } = require('../../../support/chain-host');
const { startEvm } = require('../../../../dev/stand-ins/evm');
const { startMemoryChain } = require('../../../../dev/stand-ins/memory-chain');
const { RPC_KEY, startRpc } = require('../../../../dev/stand-ins/rpc');
const { CAPS, PASSING } = require('../../../../dev/stand-ins/rpc-replies');
const { useStandIn } = require('../../../support/use-stand-in');

const OTHER = `0x${'1'.repeat(40)}`;
const edited = (options, events = ['*']) => ({ parameters: { events, options } });

describe('on a growing chain', () => {
	const chain = useStandIn(startMemoryChain);

	test.each([
		['a renaming', (trigger) => trigger.edit({ name: 'Renamed' })],
		['an added provider', ({ credential }) => (credential.providerAddresses += `,${OTHER}`)],
		['an emptied list of providers', ({ credential }) => (credential.providerAddresses = '')],
		['another RPC URL', ({ credential }) => (credential.rpcUrl += '/?key=2')],
		['other options', (trigger) => trigger.edit(edited({ startBlock: 2, confirmations: 0 }))],
		['a removed Start Block', (trigger) => trigger.edit(edited({}))],
	])('the cursor survives %s, also while the node is away', async (_, edit) => {
		const trigger = await chainTrigger(chain(), { startBlock: 2, keepDuplicates: true });
		await trigger.polls(1, () => chain().emit('renew', 1));
		await chain().emit('renew', 2);
		chain().spoil(() => true, PASSING['a bad gateway']);
		await edit(trigger);
		await trigger.flow.restart();
		chain().recover();
		await trigger.polls(2);
		expect([trigger.numbers(), trigger.failures]).toEqual([[1, 2], []]);
	});

	test('a provider or an event that is added counts from the last poll on', async () => {
		const trigger = await chainTrigger(chain(), {}, { events: ['SubscriptionRenewed'] });
		await chain().emit('renew', 1, OTHER);
		await chain().emit('pause', 2);
		await trigger.poll();
		await chain().emit('renew', 3, OTHER);
		await chain().emit('pause', 4);
		trigger.credential.providerAddresses += `,${OTHER}`;
		await trigger.edit(edited({}));
		await trigger.flow.restart();
		expect(trigger.numbers()).toEqual([3, 4]);
	});

	test('a contract that is corrected counts from the last poll on', async () => {
		const trigger = await chainTrigger({
			...chain(),
			credential: { ...chain().credential, subscriptionsAddress: OTHER },
		});
		await chain().emit('renew', 1);
		trigger.credential.subscriptionsAddress = chain().credential.subscriptionsAddress;
		await trigger.poll();
		expect(trigger.numbers()).toEqual([1]);
	});

	test('another Start Block reads again, and gives only what was missed', async () => {
		await chain().emit('renew', 1);
		await chain().emit('renew', 2);
		const trigger = await chainTrigger(chain(), { startBlock: 3 });
		await trigger.edit(edited({ startBlock: 1 }));
		expect(trigger.numbers()).toEqual([2, 1]);
	});

	test.each([0, 300])('a batch that a kill lost comes once, %i blocks later', async (blocks) => {
		const trigger = await chainTrigger(chain(), { keepDuplicates: true, maxBlockRange: 50 });
		await trigger.polls(1, () => chain().emit('renew', 1));
		await chain().emit('renewTwo', 2);
		await chain().mine(blocks);
		await trigger.poll({ kill: true });
		await trigger.flow.restart();
		await trigger.polls(2, () => chain().mine(1));
		expect(trigger.numbers()).toEqual([1, 2, 3]);
	});
});

describe('on a real EVM', () => {
	const evm = useStandIn(startEvm);

	test.each([undefined, CAPS.QuickNode])('a reorg of 30 blocks is followed (%#)', async (cap) => {
		evm().habits = { cap };
		const trigger = await chainTrigger(evm(), { confirmations: 0 });
		const snapshot = await evm().ask('evm_snapshot');
		await evm().emit('renew', 1);
		await trigger.polls(3, () => evm().mine(10));
		await evm().ask('evm_revert', snapshot);
		await evm().emit('renew', 2);
		await trigger.polls(1, () => evm().mine(35));
		expect(trigger.numbers()).toEqual([1, 2]);
	});

	test('with confirmations, an event that a reorg undoes never comes out', async () => {
		const trigger = await chainTrigger(evm(), { confirmations: 2 });
		const snapshot = await evm().ask('evm_snapshot');
		await trigger.polls(1, () => evm().emit('renew', 1));
		await evm().ask('evm_revert', snapshot);
		for (const id of [2, 3, 4]) await evm().emit('renew', id);
		await trigger.poll();
		expect(trigger.numbers()).toEqual([2]);
	});
});

describe('on the recorded chain', () => {
	const rpc = useStandIn(startRpc);
	const blocksOf = ({ items }) => [...new Set(items.map(({ details }) => details.blockNumber))];
	const upgraded = (cursor = released, options = {}) =>
		chainTrigger(rpc(), options, { saved: { 'node:Trigger 1': { cursor } }, publish: false });

	test.each([
		['as it was', released, ''],
		['with an added provider', { ...released, hash: null }, `,${OTHER}`],
		['with a scope that only its block hash explains', { ...released, scope: 'other' }, ''],
	])("the first release's cursor goes on %s", async (_, cursor, added) => {
		const trigger = await upgraded(cursor);
		trigger.credential.providerAddresses += added;
		await trigger.flow.publish();
		expect(blocksOf(trigger)).toEqual([50, 52, 70]);
	});

	test('it survives an outage at the upgrade and a renaming after it', async () => {
		const trigger = await upgraded();
		rpc().spoil(() => true, PASSING['a bad gateway']);
		await trigger.flow.publish();
		rpc().recover();
		await trigger.edit({ name: 'Renamed' });
		expect(blocksOf(trigger)).toEqual([50, 52, 70]);
	});

	test('it is not used on another chain, nor with another Start Block', async () => {
		const elsewhere = await upgraded({ ...released, scope: 'other', hash: `0x${'1'.repeat(64)}` });
		const later = await upgraded(released, { startBlock: 60 });
		await Promise.all([elsewhere.flow.publish(), later.flow.publish()]);
		expect([blocksOf(elsewhere), blocksOf(later)]).toEqual([[], [70]]);
	});

	test("today's stored memory goes on, and hands its last batch over again", async () => {
		const trigger = await chainTrigger(rpc(), { startBlock: 45 }, { publish: false });
		trigger.flow.saved = { global: { [trigger.node.id]: memory } };
		await trigger.flow.publish();
		expect(blocksOf(trigger)).toEqual([45, 46, 50, 52, 70]);
	});

	test('another chain in the credential starts anew', async () => {
		const trigger = await chainTrigger(rpc(), { startBlock: 60 });
		rpc().chain.id = trigger.credential.chainId = 43114;
		await trigger.poll();
		expect(trigger.items.map(({ details }) => details.chainId)).toEqual([137, 137, 43114, 43114]);
	});

	test('a URL that turns to another chain is refused, and its key is not repeated', async () => {
		const trigger = await chainTrigger(rpc());
		Object.assign(rpc().chain, { id: 1, head: 9_000, finalized: 9_000 });
		await trigger.polls(1);
		expect(trigger.failures).toEqual([expect.stringContaining('belongs to chain 1')]);
		expect([...trigger.failures, ...trigger.logged].join()).not.toContain(RPC_KEY);
	});
});

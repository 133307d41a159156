// The poller's tests run on a chain in memory. This shows that it answers as a real EVM does.
const { chainTrigger } = require('../../support/chain-host');
const { startEvm } = require('../../../dev/stand-ins/evm');
const { startMemoryChain } = require('../../../dev/stand-ins/memory-chain');
const { useStandIn } = require('../../support/use-stand-in');

const chains = [startEvm, startMemoryChain].map(useStandIn);
const OTHER = `0x${'1'.repeat(40)}`;

/** Gives the hashes, addresses and times, which differ from chain to chain, names that do not. */
function comparable(value, chain, items) {
	const differing = [
		chain.credential.vaultAddress,
		...items.flatMap(({ raw, details }) => [raw.args.consumer, details.transactionHash]),
	];
	const text = differing.reduce(
		(sum, hex, index) => sum.replace(new RegExp(hex.slice(2), 'gi'), `<${index}>`),
		JSON.stringify(value).replace(/wallet 0x\w+…\w+/g, 'wallet'),
	);
	return JSON.parse(text, (key, each) =>
		each && /^(hash|blockHash|.*edAt)$/.test(key) ? `<${key}>` : each,
	);
}

async function history(chain) {
	const trigger = await chainTrigger(chain);
	await chain.emit('renew', 1);
	await chain.emit('renew', 2, OTHER);
	await chain.mine(3);
	await trigger.poll();
	await chain.emit('renewTwo', 3);
	await chain.emit('pause', 3);
	await trigger.polls(2, () => chain.mine(1));
	expect(trigger.numbers()).toEqual([1, 3, 4, 3]);
	const calls = chain.requests.map(({ json }) => json.method).sort();
	return comparable(
		{ items: trigger.items, calls, head: await chain.head() },
		chain,
		trigger.items,
	);
}

test('the same history gives the same items, by the same calls', async () => {
	const [onEvm, inMemory] = [await history(chains[0]()), await history(chains[1]())];
	expect(inMemory).toEqual(onEvm);
});

test('what a chain does not have gets the same answer', async () => {
	async function answers({ url, credential: { vaultAddress: to } }) {
		const unknown = `0x${'1'.repeat(64)}`;
		const questions = [
			['eth_getBlockByNumber', '0x99', false],
			['eth_getBlockByHash', unknown, false],
			['eth_getTransactionReceipt', unknown],
			['eth_getLogs', { fromBlock: '0x0', toBlock: '0x99' }],
			['eth_call', { to, data: '0x12345678' }, 'latest'],
			['eth_call', { to, data: '0x313ce567' }, '0x0'],
			['eth_call', { to, data: '0x313ce567' }, '0x99'],
			['eth_call', { to: OTHER, data: '0x313ce567' }, 'latest'],
		];
		const ask = ([method, ...params]) =>
			fetch(url, { method: 'POST', body: JSON.stringify({ method, params }) });
		return await Promise.all(questions.map(async (question) => (await ask(question)).text()));
	}
	expect(await answers(chains[1]())).toEqual(await answers(chains[0]()));
});

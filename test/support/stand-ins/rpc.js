const vectors = require('../../fixtures/cask-vectors.json');
const { serve } = require('./server');

const RPC_KEY = 'example-rpc-key';
const PROVIDER = vectors.logs[0].args.provider;

const transaction = (name) => vectors.transactions.find((recorded) => recorded.name === name);
const hex = (number) => `0x${number.toString(16)}`;
const word = (number) => `0x${number.toString(16).padStart(64, '0')}`;
const declined = (message) => ({ error: { code: -32000, message: `${message} at /${RPC_KEY}` } });

/** A JSON-RPC node that holds the recorded transactions. Tests change its `chain`. */
async function startRpc() {
	const chain = {
		id: 137,
		head: 100,
		finalized: 100,
		decimals: 6,
		maxRange: Infinity,
		keepsHistory: true,
		/** What `getSubscription` returns. */
		state: vectors.getSubscription[0].result,
		receipts: structuredClone([
			...vectors.transactions.map(({ receipt }) => receipt),
			vectors.failedReceipt,
		]),
	};

	function block(number) {
		if (number > chain.head) return null;
		const recorded = vectors.transactions.find(
			({ receipt }) => Number(receipt.blockNumber) === number,
		);
		return {
			number: hex(number),
			hash: recorded?.receipt.blockHash ?? word(number),
			timestamp: hex(recorded?.blockTimestamp ?? 1),
		};
	}

	function logs({ address, topics, fromBlock, toBlock }) {
		if (toBlock - fromBlock + 1 > chain.maxRange) return declined('range too wide');
		const fits = (log) =>
			log.address === address &&
			Number(log.blockNumber) >= Number(fromBlock) &&
			Number(log.blockNumber) <= Math.min(toBlock, chain.head) &&
			topics.every((allowed, index) => allowed === null || allowed.includes(log.topics[index]));
		return chain.receipts.flatMap((receipt) => receipt.logs).filter(fits);
	}

	const methods = {
		eth_chainId: () => hex(chain.id),
		eth_getLogs: logs,
		eth_getTransactionReceipt: (hash) =>
			chain.receipts.find(({ transactionHash }) => transactionHash === hash) ?? null,
		eth_getBlockByHash: (hash) =>
			block(Number(chain.receipts.find(({ blockHash }) => blockHash === hash).blockNumber)),
		eth_getBlockByNumber(tag) {
			if (tag === 'finalized' && chain.finalized === null) return declined('unknown tag');
			return block({ latest: chain.head, finalized: chain.finalized }[tag] ?? Number(tag));
		},
		eth_call({ data }, tag) {
			if (tag !== 'latest' && !chain.keepsHistory) return declined('missing trie node');
			if (data.startsWith(vectors.selectors['getSubscription(uint256)'])) return chain.state;
			const answers = data === vectors.selectors['decimals()'] && chain.decimals !== null;
			return answers ? word(chain.decimals) : declined('execution reverted');
		},
	};

	const standIn = await serve(({ path, json: { id, method, params } }) => {
		if (path !== `/${RPC_KEY}`) return { status: 401, body: 'Bad key' };
		const result = methods[method](...params);
		return { body: { jsonrpc: '2.0', id, ...(result?.error ? result : { result }) } };
	});
	const credential = {
		chainId: 137,
		providerAddresses: PROVIDER,
		rpcUrl: `${standIn.url}/${RPC_KEY}`,
	};
	const calls = (name) =>
		standIn.requests.filter(({ json }) => json.method === name).map(({ json }) => json.params);
	return Object.assign(standIn, { calls, chain, credential });
}

module.exports = { PROVIDER, RPC_KEY, startRpc, transaction, word };

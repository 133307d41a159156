const vectors = require('./cask-vectors.json');
const { serveRpc } = require('./rpc-proxy');

const RPC_KEY = 'example-rpc-key';
const GET_PENDING_PLAN_CHANGE = '0xc86e6954';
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
		keepsHistory: true,
		/** What `getSubscription` returns. */
		state: vectors.getSubscription[0].result,
		receipts: structuredClone([
			...vectors.transactions.map(({ receipt }) => receipt),
			vectors.failedReceipt,
		]),
	};

	const logsOf = (number) =>
		chain.receipts
			.filter(({ blockNumber }) => Number(blockNumber) === number)
			.flatMap(({ logs }) => logs);
	const recordedAt = (number) =>
		vectors.transactions.find(({ receipt }) => Number(receipt.blockNumber) === number);

	function block(number) {
		if (!(number <= chain.head)) return null;
		return {
			number: hex(number),
			hash: recordedAt(number)?.receipt.blockHash ?? word(number),
			timestamp: hex(recordedAt(number)?.blockTimestamp ?? 1),
			logsBloom: `0x${(logsOf(number).length > 0 ? '1' : '').padStart(512, '0')}`,
		};
	}

	function blockByHash(hash) {
		const receipt = chain.receipts.find(({ blockHash }) => blockHash === hash);
		return block(Number(receipt?.blockNumber ?? hash));
	}

	function logs({ address, topics = [], blockHash, ...range }) {
		const { number } = (blockHash && blockByHash(blockHash)) ?? {};
		if (blockHash && !number) return declined('unknown block');
		const { fromBlock = number, toBlock = number } = range;
		const fits = (log) =>
			[address ?? log.address].flat().includes(log.address) &&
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
		eth_getBlockByHash: blockByHash,
		eth_getBlockByNumber(tag) {
			if (tag === 'finalized' && chain.finalized === null) return declined('unknown tag');
			return block({ latest: chain.head, finalized: chain.finalized }[tag] ?? Number(tag));
		},
		eth_call({ data }, tag) {
			if (tag !== 'latest' && !chain.keepsHistory) return declined('missing trie node');
			if (data.startsWith(vectors.selectors['getSubscription(uint256)'])) return chain.state;
			if (data.startsWith(GET_PENDING_PLAN_CHANGE)) return word(0);
			const answers = data === vectors.selectors['decimals()'] && chain.decimals !== null;
			return answers ? word(chain.decimals) : declined('execution reverted');
		},
	};

	const standIn = await serveRpc(
		(method, params) => {
			const result = methods[method](...params);
			return result?.error ? result : { result };
		},
		{ path: `/${RPC_KEY}` },
	);
	const credential = {
		chainId: 137,
		providerAddresses: PROVIDER,
		rpcUrl: `${standIn.url}/${RPC_KEY}`,
	};
	return Object.assign(standIn, { chain, credential });
}

module.exports = { PROVIDER, RPC_KEY, startRpc, transaction, word };

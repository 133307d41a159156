// @ts-check
// The chain of evm.js without an EVM, for tests that start hundreds of chains. It answers as
// ganache does with Emitter.sol on it, and test/unit/Cask/memoryChain.test.js holds it to that.
const { createHash } = require('node:crypto');
const { serveRpc } = require('./rpc-proxy');

/** @typedef {{ topics: string[], data: string }} Emitted */
/** @typedef {Emitted & { address: string }} Log */
/** @typedef {{ transactionHash: string, logs: Log[] }} Receipt */
/** @typedef {{ number: string, hash: string, timestamp: string, logsBloom: string }} Header */
/** @typedef {{ header: Header, receipts: Receipt[] }} Block */
/** @typedef {string | string[] | null | undefined} Choice */
/** @typedef {{ address?: Choice, topics?: Choice[], blockHash?: string, fromBlock?: string, toBlock?: string }} Filter */

const PROVIDER = `0x${'c0ffee'.padStart(40, '0')}`;
const CONSUMER = `0x${'c'.repeat(40)}`;
const CONTRACT = `0x${'e'.repeat(40)}`;
const CHAIN_ID = 1337;
const PLAN = 7n;
const PRICE = 1999n * 10n ** 16n;
const MONTH = 2_628_000n;
const TOPICS = {
	payment: '0xe231cd9559a5a16d19e2bf003665b108bb05f45a7318361550754822be725a1d',
	renewed: '0xcdd2eee203a384f2c6e81f39021f7e3ebef3a21ccd0d0f6dd117387ab61b6b54',
	pendingPause: '0x3b1ababbfb41865093a096e886e08d3058f1adbce6c29e7be7ed6fd16b708028',
};

const hex = (/** @type {number} */ number) => `0x${number.toString(16)}`;
/** @param {Array<string | number | bigint>} values */
const words = (...values) =>
	`0x${values.map((value) => BigInt(value).toString(16).padStart(64, '0')).join('')}`;
const textWord = (/** @type {string} */ text) =>
	`0x${Buffer.from(text).toString('hex').padEnd(64, '0')}`;

const PLAN_DATA = (PRICE << 160n) | (PLAN << 128n) | (MONTH << 96n);

/** What the contract's view functions return, by their selectors. */
const VIEWS = new Map([
	['0x313ce567', words(18)], // decimals()
	['0x8d3a4af6', words(CONTRACT)], // getBaseAsset()
	['0x95d89b41', words(32, 3, textWord('DAI'))], // symbol()
	// getSubscription(uint256): the owner, and an active subscription with two empty strings
	[
		'0xdc311dd3',
		words(64, CONSUMER, PLAN_DATA, 0, 0, 0, 0, 0, 2, PLAN, 0, 0, 0, 0, 448, 480, 0, 0),
	],
]);

/**
 * The logs of a call of one of the contract's functions.
 * @param {'renew' | 'renewTwo' | 'pause'} name
 * @param {number} id
 * @param {string} provider
 * @returns {Emitted[]}
 */
function logsOfCall(name, id, provider) {
	if (name === 'renewTwo')
		return [id, id + 1].flatMap((each) => logsOfCall('renew', each, provider));
	const parties = [words(CONSUMER), words(provider)];
	const event = {
		topics: [name === 'renew' ? TOPICS.renewed : TOPICS.pendingPause, ...parties, words(id)],
		data: words(textWord('order-1'), PLAN),
	};
	if (name === 'pause') return [event];
	const amounts = words(PRICE, 1, PRICE / 100n, 1, 0, 0);
	return [{ topics: [TOPICS.payment, ...parties, words(0)], data: amounts }, event];
}

/** Whether a filter's choice allows a value. No choice allows all. */
const allows = (/** @type {Choice} */ choice, /** @type {string} */ value) =>
	[choice ?? value].flat().includes(value);

async function startMemoryChain() {
	/** @type {Block[]} */
	const blocks = [];
	let hashes = 0;
	const newHash = () => `0x${createHash('sha256').update(String(++hashes)).digest('hex')}`;

	/** @param {Emitted[][]} transactions The logs of each */
	function addBlock(transactions) {
		const header = {
			number: hex(blocks.length),
			hash: newHash(),
			timestamp: hex(Math.floor(Date.now() / 1000)),
			logsBloom: `0x${(transactions.length > 0 ? '1' : '').padStart(512, '0')}`,
		};
		let logIndex = 0;
		const receipts = transactions.map((emitted, index) => {
			const place = {
				blockHash: header.hash,
				blockNumber: header.number,
				transactionHash: newHash(),
				transactionIndex: hex(index),
			};
			const logs = emitted.map((log) => ({
				...place,
				...log,
				address: CONTRACT,
				logIndex: hex(logIndex++),
				removed: false,
			}));
			return { ...place, from: CONSUMER, to: CONTRACT, status: '0x1', logs };
		});
		blocks.push({ header, receipts });
	}
	function mine(/** @type {number} */ count) {
		for (let mined = 0; mined < count; mined++) addBlock([]);
	}
	// The genesis block, and the one that deploys the contract.
	mine(2);

	const numberOf = (tag = 'latest') => (tag.startsWith('0x') ? Number(tag) : blocks.length - 1);
	const withHash = (/** @type {string} */ hash) =>
		blocks.find(({ header }) => header.hash === hash);

	/** @param {Filter} filter */
	function getLogs({ address, topics = [], blockHash, fromBlock, toBlock }) {
		const searched = blockHash
			? [withHash(blockHash)]
			: blocks.slice(numberOf(fromBlock), numberOf(toBlock) + 1);
		return searched
			.flatMap((block) => block?.receipts ?? [])
			.flatMap((receipt) => receipt.logs)
			.filter((log) => allows(address, log.address))
			.filter((log) => topics.every((choice, index) => allows(choice, log.topics[index])));
	}

	/**
	 * @param {{ to: string, data: string }} request
	 * @param {string} tag
	 */
	function call({ to, data }, tag) {
		if (numberOf(tag) >= blocks.length) throw new Error('header not found');
		if (to !== CONTRACT || numberOf(tag) === 0) return '0x';
		const result = VIEWS.get(data.slice(0, 10));
		if (!result) throw new Error('VM Exception while processing transaction: revert');
		return result;
	}

	/** @type {Record<string, Function>} */
	const methods = {
		eth_call: call,
		eth_chainId: () => hex(CHAIN_ID),
		eth_getBlockByHash: (/** @type {string} */ hash) => withHash(hash)?.header ?? null,
		eth_getBlockByNumber: (/** @type {string} */ tag) => blocks[numberOf(tag)]?.header ?? null,
		eth_getLogs: getLogs,
		eth_getTransactionReceipt: (/** @type {string} */ hash) =>
			blocks
				.flatMap(({ receipts }) => receipts)
				.find(({ transactionHash }) => transactionHash === hash) ?? null,
	};

	const standIn = await serveRpc((method, params) => {
		try {
			return { result: methods[method](...params) };
		} catch (error) {
			return { error: { code: -32000, message: error instanceof Error && error.message } };
		}
	});
	return Object.assign(standIn, {
		credential: {
			chainId: CHAIN_ID,
			providerAddresses: PROVIDER,
			rpcUrl: standIn.url,
			subscriptionsAddress: CONTRACT,
			vaultAddress: CONTRACT,
		},
		/**
		 * Mines one block with a call of the contract.
		 * @param {'renew' | 'renewTwo' | 'pause'} name
		 * @param {number} id
		 */
		emit: async (name, id, provider = PROVIDER) => addBlock([logsOfCall(name, id, provider)]),
		mine: async (/** @type {number} */ count) => mine(count),
		head: async () => blocks.length - 1,
	});
}

module.exports = { startMemoryChain };

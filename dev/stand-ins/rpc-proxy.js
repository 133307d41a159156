// A JSON-RPC server in front of a healthy node, with the habits of real services.
const { REPLIES } = require('./rpc-replies');
const { serve } = require('./server');

const hex = (number) => `0x${number.toString(16)}`;
const result = (value) => ({ body: { jsonrpc: '2.0', id: 1, result: value } });

/**
 * @typedef {object} Habits
 * @property {[number, object]} [cap] The widest range, and the reply to a wider one
 * @property {number} [lag] How many blocks a replica is behind
 * @property {(method: string) => boolean} [reachesLaggard] By default it serves the logs alone
 * @property {boolean} [tellsOfLag] As current geth does. Older clients give too few logs.
 * @property {object} [lagReply] In place of geth's words
 * @property {boolean} [ignoresHashes] An unknown block hash gives no logs, where geth gives an error
 * @property {number} [oldest] The first block that is not pruned
 * @property {object} [prunedReply] Without it an old block is null and has no logs, as on Erigon
 * @property {boolean} [keepsHeaders] Of pruned blocks
 * @property {number} [finalized] The number of that block, in place of the node's own
 * @property {(receipt: object) => object | null} [receipt]
 */

/** @param {(method: string, params: unknown[]) => object} node Gives `{ result }` or `{ error }` */
async function serveRpc(node, { path = '/' } = {}) {
	const ask = async (method, ...params) => (await node(method, params)).result;
	const pass = async (method, params) => ({
		body: { jsonrpc: '2.0', id: 1, ...(await node(method, params)) },
	});

	async function logs(habits, head, filter) {
		const { cap, oldest = 0, prunedReply, lagReply } = habits;
		if (filter.blockHash) {
			const number = Number((await ask('eth_getBlockByHash', filter.blockHash, false))?.number);
			if (!(number <= head))
				return habits.ignoresHashes ? result([]) : (lagReply ?? REPLIES.unknownBlock);
			return number < oldest ? (prunedReply ?? result([])) : await pass('eth_getLogs', [filter]);
		}
		const [from, to] = [Number(filter.fromBlock), Number(filter.toBlock)];
		if (cap && to - from + 1 > cap[0]) return cap[1];
		if (to > head && habits.tellsOfLag) return lagReply ?? REPLIES.beyondHead;
		if (from < oldest && prunedReply) return prunedReply;
		const [first, last] = [Math.max(from, oldest), Math.min(to, head)];
		if (first > last) return result([]);
		return await pass('eth_getLogs', [{ ...filter, fromBlock: hex(first), toBlock: hex(last) }]);
	}

	async function block(habits, head, method, [place]) {
		const named = { latest: head, finalized: habits.finalized }[place];
		const reply = await pass(method, [Number.isFinite(named) ? hex(named) : place, false]);
		const number = Number(reply.body.result?.number);
		if (number > head)
			return place === 'finalized' ? await pass(method, [hex(head), false]) : result(null);
		const isPruned = number < habits.oldest && !habits.keepsHeaders;
		return isPruned ? (habits.prunedReply ?? result(null)) : reply;
	}

	async function answer(habits, method, params) {
		const { lag = 0, reachesLaggard = (name) => name === 'eth_getLogs' } = habits;
		const latest = async () => Number((await ask('eth_getBlockByNumber', 'latest', false)).number);
		const head = lag > 0 && reachesLaggard(method) ? Math.max((await latest()) - lag, 0) : Infinity;
		if (method === 'eth_getLogs') return await logs(habits, head, params[0]);
		if (method.startsWith('eth_getBlockBy')) return await block(habits, head, method, params);
		if (method === 'eth_call' && Number(params[1]) > head) return REPLIES.noHeader;
		if (method !== 'eth_getTransactionReceipt') return await pass(method, params);
		const receipt = await ask(method, ...params);
		if (receipt === null || Number(receipt.blockNumber) > head) return result(null);
		return result(habits.receipt ? habits.receipt(receipt) : receipt);
	}

	const standIn = await serve(async ({ path: asked, json: { method, params } }) =>
		asked === path
			? await answer(standIn.habits, method, params)
			: { status: 401, body: 'Bad key' },
	);
	return Object.assign(standIn, {
		/** @type {Habits} */
		habits: {},
		/** The parameters of each call of a method. */
		calls: (name) =>
			standIn.requests.filter(({ json }) => json.method === name).map(({ json }) => json.params),
		/** Gives `reply` to the next calls that `matches(method, params)` accepts. */
		spoil(matches, reply, times = Infinity) {
			const fits = typeof matches === 'string' ? (method) => method === matches : matches;
			standIn.override = ({ json }) =>
				fits(json.method, json.params) && times-- > 0 ? reply : undefined;
		},
	});
}

module.exports = { serveRpc };

// @ts-check
// A child process of revenue.js. It runs BillaBear's Revenue or Get Many of subscriptions, and
// reports the most that the heap held beyond its size at the start.
const path = require('node:path');

const { actions } = require(path.join(__dirname, '../../dist/nodes/BillaBear/actions'));

/** A full collection takes a while, so the heap is measured at every tenth request. */
const REQUESTS_PER_SAMPLE = 10;

const [resource, baseUrl, apiKey] = process.argv.slice(2);

function liveBytes() {
	if (!global.gc) throw new Error('This script needs --expose-gc.');
	global.gc();
	return process.memoryUsage().heapUsed;
}

async function main() {
	// Node.js loads its HTTP client at the first request, which is no cost of the operation.
	await (await fetch(baseUrl)).arrayBuffer();
	const atStart = liveBytes();
	let peak = atStart;
	let requests = 0;

	/** @type {import('../../nodes/common/api/transport').Transport} */
	const transport = {
		retriesReads: true,
		deadline: Infinity,
		async send({ url, headers }) {
			if (++requests % REQUESTS_PER_SAMPLE === 0) peak = Math.max(peak, liveBytes());
			const reply = await fetch(url, { headers });
			return { status: reply.status, headers: {}, bytes: Buffer.from(await reply.arrayBuffer()) };
		},
	};
	const step = { access: { credential: { baseUrl, apiKey }, transport } };
	const noFilter = { email: null, status: null, customerId: null, from: null, to: null };

	/** @type {(list: Array<{ name: string }>, name: string) => any} */
	const named = (list, name) => list.find((each) => each.name === name);
	const { operations } = named(actions.resources, resource);
	const count =
		resource === 'revenue'
			? (await named(operations, 'get').report(step, noFilter))[0].parts.details.subscriptions
			: (await named(operations, 'getAll').list(step, { ...noFilter, limit: Infinity })).length;
	process.send?.({ count, bytes: peak - atStart }, () => process.disconnect());
}

main();

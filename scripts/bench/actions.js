// @ts-check
// The action nodes in a real n8n, against stand-ins on loopback.
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startServicebot } = require('../../dev/stand-ins/servicebot');
const { itemsOf, startN8n, step } = require('../../dev/n8n');
const { actionNode, addRowsWorkflow } = require('../../dev/n8n/rows');
const { median, ratio } = require('./statistics');

/** @typedef {Parameters<typeof addRowsWorkflow>[0]} N8n */

const CUSTOMERS = 2000;
const LATENCY_MS = 150;
const ROUNDS = 5;
const ITEMS = 100;

/**
 * n8n's HTTP Request node with its own paging, at the largest page that BillaBear gives.
 * @param {{ baseUrl: string, apiKey: string }} credential
 */
function httpRequestNode({ baseUrl, apiKey }) {
	const pagination = {
		parameters: { parameters: [{ name: 'last_key', value: '={{ $response.body.last_key }}' }] },
		paginationCompleteWhen: 'other',
		completeExpression: '={{ !$response.body.has_more }}',
	};
	const parameters = {
		url: `${baseUrl}/api/v1/customer?limit=100`,
		sendHeaders: true,
		headerParameters: { parameters: [{ name: 'X-API-KEY', value: apiKey }] },
		options: { pagination: { pagination } },
	};
	return { name: 'Action', type: 'n8n-nodes-base.httpRequest', typeVersion: 4.2, parameters };
}

/**
 * The node's own time in milliseconds, as n8n measures it.
 * @param {Awaited<ReturnType<typeof addRowsWorkflow>>} flow
 * @returns {Promise<number>}
 */
async function timeOf(flow) {
	const execution = await flow.run([{ row: 1 }]);
	const customers = itemsOf(execution, 'Action').flatMap(
		(/** @type {{ data?: object[] }} */ item) => item.data ?? item,
	);
	if (customers.length !== CUSTOMERS) throw new Error(`${customers.length} customers came out`);
	return execution.data.resultData.runData.Action[0].executionTime;
}

/** @param {N8n} n8n */
async function getMany(n8n) {
	const bear = await startBillaBear({ empty: true, latency: LATENCY_MS });
	try {
		for (let count = 0; count < CUSTOMERS; count++) bear.addCustomer();
		const credentials = {
			billaBearApi: await n8n.api.createCredential('billaBearApi', bear.credential),
		};
		const parameters = { resource: 'customer', operation: 'getAll', returnAll: true };
		const ours = await addRowsWorkflow(n8n, [actionNode('billaBear', parameters, { credentials })]);
		const theirs = await addRowsWorkflow(n8n, [httpRequestNode(bear.credential)]);

		await timeOf(ours);
		const {
			peak,
			requests: { length: requests },
		} = bear;
		await timeOf(theirs);
		/** @type {number[][]} */
		const [pack, http] = [[], []];
		await step(`Get Many: ${ROUNDS} rounds`, async () => {
			for (let round = 0; round < ROUNDS; round++) {
				pack.push(await timeOf(ours));
				http.push(await timeOf(theirs));
			}
		});
		console.log(`\nGet Many of ${CUSTOMERS} BillaBear customers, at ${LATENCY_MS} ms a request`);
		console.log(`  As fast as the HTTP Request node, times${ratio(http, pack)}`);
		console.log(
			`  ${median(pack)} against ${median(http)} ms; ${requests} requests, ${peak} at once`,
		);
	} finally {
		await bear.close();
	}
}

/** @param {N8n} n8n */
async function getEach(n8n) {
	const bot = await startServicebot({ empty: true });
	try {
		const rows = Array.from({ length: ITEMS }, () => ({ id: bot.addCustomer().id }));
		const credentials = {
			servicebotApi: await n8n.api.createCredential('servicebotApi', bot.credential),
		};
		const customerId = { __rl: true, mode: 'id', value: '={{ $json.id }}' };
		const node = actionNode(
			'servicebot',
			{ resource: 'customer', operation: 'get', customerId },
			{ credentials },
		);
		const items = itemsOf(await (await addRowsWorkflow(n8n, [node])).run(rows), 'Action');
		console.log(`\n${ITEMS} items through Servicebot's Get, in one execution`);
		console.log(
			`  ${items.length} records, ${bot.requests.length} requests, logins: ${bot.logins}`,
		);
	} finally {
		await bot.close();
	}
}

async function actions() {
	const n8n = await startN8n();
	try {
		await getMany(n8n);
		await getEach(n8n);
	} finally {
		await n8n.stop();
	}
}

module.exports = { actions };

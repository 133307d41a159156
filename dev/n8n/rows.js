// @ts-check
// A published workflow that takes rows by webhook and hands them on as items.
const { randomUUID } = require('node:crypto');
const { name: PACKAGE } = require('../../package.json');
const { post } = require('./http');
const { waitFor } = require('./wait');

/** @typedef {{ name: string, type: string, typeVersion: number, [setting: string]: unknown }} Node */
/** @typedef {[from: string, to: string, output?: number, type?: string]} Link */

/** The node whose items are the rows. */
const ROWS = 'Rows';

/**
 * One of the pack's action nodes, named "Action".
 * @param {string} type Such as `billaBear`
 * @param {object} parameters
 * @param {object} settings Its `credentials`, and others such as `retryOnFail`
 * @returns {Node}
 */
function actionNode(type, parameters, settings) {
	return { name: 'Action', type: `${PACKAGE}.${type}`, typeVersion: 1.1, parameters, ...settings };
}

/**
 * @param {string} name
 * @param {Node[]} nodes
 * @param {Link[]} links
 */
function workflowOf(name, nodes, links) {
	/** @type {Record<string, Record<string, object[][]>>} */
	const connections = {};
	for (const [from, node, output = 0, type = 'main'] of links) {
		const outputs = ((connections[from] ??= {})[type] ??= []);
		while (outputs.length <= output) outputs.push([]);
		outputs[output].push({ node, type, index: 0 });
	}
	const placed = nodes.map((node, index) => ({
		id: randomUUID(),
		position: [index * 240, 0],
		...node,
	}));
	return { name, nodes: placed, connections };
}

/**
 * @param {{ url: string, webhookUrl?: string, api: Record<string, Function> }} n8n
 * @param {Node[]} nodes The first one gets the rows
 * @param {Link[]} [links] Between those nodes
 */
async function addRowsWorkflow(n8n, nodes, links = []) {
	const path = randomUUID();
	const hook = { name: 'Webhook', type: 'n8n-nodes-base.webhook', typeVersion: 2, webhookId: path };
	const rows = { name: ROWS, type: 'n8n-nodes-base.splitOut', typeVersion: 1 };
	const all = [
		{ ...hook, parameters: { httpMethod: 'POST', path } },
		{ ...rows, parameters: { fieldToSplitOut: 'body.rows' } },
		...nodes,
	];
	const { id } = await n8n.api.createWorkflow(
		workflowOf(path, all, [[hook.name, ROWS], [ROWS, nodes[0].name], ...links]),
	);
	await n8n.api.publish(id);

	let sent = 0;
	/** @param {object[]} list */
	async function send(list, endpoint = 'webhook') {
		sent++;
		const url = `${n8n.webhookUrl ?? n8n.url}/${endpoint}/${path}`;
		const { status } = await post(
			url,
			{ rows: list },
			{ headers: { 'content-type': 'application/json' } },
		);
		if (status !== 200) throw new Error(`The workflow answered ${status}`);
	}
	/** All executions, once each delivery has a finished one. */
	const executions = () => n8n.api.waitForExecutions(id, sent);
	/** @param {object[]} list */
	async function run(list, endpoint = 'webhook') {
		await send(list, endpoint);
		const isLast = (/** @type {object[]} */ listed) => listed.length >= sent && listed.at(-1);
		const latest = await waitFor('the execution', () => n8n.api.listExecutions(id).then(isLast));
		return await n8n.api.waitForExecution(latest.id);
	}
	/**
	 * The same as a test in the editor.
	 * @param {object[]} list
	 */
	async function test(list) {
		await n8n.api.runManually(id, hook.name);
		return await run(list, 'webhook-test');
	}
	return { id, send, executions, run, test };
}

module.exports = { actionNode, addRowsWorkflow, workflowOf };

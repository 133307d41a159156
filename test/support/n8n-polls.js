// List pollers in a real n8n.
const { randomUUID } = require('node:crypto');
const { addTrigger, itemsOf, waitFor } = require('../../dev/n8n');
const { checkOutput } = require('./schema');

// Each of n8n's Poll Times comes once a minute at most.
const atSecond = (second) => ({ mode: 'custom', cronExpression: `${second} * * * * *` });
const pollTimes = { item: Array.from({ length: 20 }, (_, index) => atSecond(index * 3)) };

/** A workflow that polls a stand-in of the product every three seconds. */
async function pollerIn(n8n, product, { parameters, ...rest } = {}) {
	const api = await product.start();
	product.pay(api);
	const credential = { type: product.credentialType, data: api.credential };
	const trigger = await addTrigger(n8n, {
		type: product.type,
		parameters: { pollTimes, ...parameters },
		credential,
		...rest,
	}).catch((error) => api.close().then(() => Promise.reject(error)));
	const { workflowId } = trigger;
	const finished = new Map();
	const made = [];

	async function executions() {
		for (const { id } of await n8n.api.listExecutions(workflowId, ['success', 'error'])) {
			if (!finished.has(id)) finished.set(id, await n8n.api.getExecution(id));
		}
		return [...finished.values()];
	}

	/** The items of the nodes whose names start so, once there are `count`. */
	async function items(count, name = 'Trigger') {
		const own = (execution) =>
			Object.keys(execution.data.resultData.runData)
				.filter((node) => node.startsWith(name))
				.flatMap((node) => itemsOf(execution, node));
		const all = async () => (await executions()).flatMap(own);
		await waitFor(`${count} items`, async () => (await all()).length >= count, { interval: 400 });
		return checkOutput(await all());
	}

	async function edit(change) {
		const { nodes } = await n8n.api.getWorkflow(workflowId);
		await n8n.api.updateWorkflow(workflowId, { nodes: change(nodes) });
		await n8n.api.publish(workflowId);
	}

	/** Makes one more payment and waits for it, so a repeat or a loss of any before it shows. */
	async function expectEachOnce() {
		made.push(product.pay(api));
		const paid = (await items(made.length)).map(product.paymentOf);
		expect(paid.sort()).toEqual([...made].sort());
	}

	return {
		...trigger,
		api,
		edit,
		executions,
		expectEachOnce,
		items,
		pay: (count = 1) => made.push(...Array.from({ length: count }, () => product.pay(api))),
		addSibling: (name, events) =>
			edit((nodes) => [
				...nodes,
				{ ...nodes[0], id: randomUUID(), name, parameters: { pollTimes, events } },
			]),
		/** Resolves once a poll is waiting for a reply that never comes. */
		stall: () =>
			new Promise((resolve) => {
				api.override = () => resolve() ?? { silent: true };
			}),
		async end() {
			await n8n.api.unpublish(workflowId).finally(api.close);
		},
	};
}

module.exports = { pollerIn };

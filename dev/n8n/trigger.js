const { randomUUID } = require('node:crypto');
const { name: PACKAGE } = require('../../package.json');
const { itemsOf } = require('./executions');
const { post } = require('./http');

/** The name of the trigger node in the workflows made here. */
const TRIGGER = 'Trigger';

/** A workflow whose nodes run one after the other. */
function chain(name, nodes) {
	const link = (node) => ({ main: [[{ node: node.name, type: 'main', index: 0 }]] });
	return {
		name,
		nodes: nodes.map((node, index) => ({
			id: randomUUID(),
			position: [index * 240, 0],
			parameters: {},
			...node,
		})),
		connections: Object.fromEntries(
			nodes.slice(1).map((node, index) => [nodes[index].name, link(node)]),
		),
	};
}

/**
 * Makes a workflow that starts with one trigger, and publishes it.
 * @param {import('./instance').N8n} n8n
 * @param {object} trigger
 * @param {string} trigger.type A node of the pack, as `upzeloTrigger`, or else `PACKAGE.NODE`
 * @param {number} [trigger.typeVersion]
 * @param {object} [trigger.parameters]
 * @param {{ type: string, data: object }} [trigger.credential] Its `webhookSecret` goes into `url`
 * @param {object} [trigger.settings] Further keys of the node, such as `onError`
 * @param {object[]} [trigger.next] Nodes to follow it, each with `name`, `type` and `typeVersion`
 * @param {string} [trigger.name] The workflow's name
 * @param {string} [trigger.timezone] The workflow's time zone
 * @param {boolean} [trigger.publish]
 */
async function addTrigger(n8n, trigger) {
	const { type, typeVersion = 1.1, parameters = {}, credential, next = [] } = trigger;
	const { name = type, publish = true } = trigger;
	const { api } = n8n;

	const webhookId = randomUUID();
	const node = {
		name: TRIGGER,
		type: type.includes('.') ? type : `${PACKAGE}.${type}`,
		typeVersion,
		parameters,
		webhookId,
		...trigger.settings,
		credentials: credential && {
			[credential.type]: await api.createCredential(credential.type, credential.data, name),
		},
	};
	const { id } = await api.createWorkflow({
		...chain(name, [node, ...next]),
		settings: { executionOrder: 'v1', timezone: trigger.timezone },
	});
	if (publish) await api.publish(id);

	const secret = credential?.data.webhookSecret;
	const route = `${webhookId}/webhook${secret ? `?secret=${encodeURIComponent(secret)}` : ''}`;
	const url = `${n8n.webhookUrl ?? n8n.url}/webhook/${route}`;
	const executions = (count, options) => api.waitForExecutions(id, count, options);
	return {
		workflowId: id,
		webhookId,
		credentialId: node.credentials?.[credential.type].id,
		url,
		testUrl: `${n8n.url}/webhook-test/${route}`,
		/** Posts to `url`; see `post` in http.js. */
		post: (body, options) => post(url, body, options),
		/** Starts a test run, after which `testUrl` takes one delivery. */
		runManually: () => api.runManually(id, TRIGGER),
		/** All executions, once there are at least `count` and all have finished. */
		executions,
		/** The trigger's items in those executions, oldest first. */
		items: async (count, options) =>
			(await executions(count, options)).flatMap((execution) => itemsOf(execution, TRIGGER)),
	};
}

module.exports = { TRIGGER, addTrigger, chain };

// @ts-check
// Imports and publishes the ready workflows that the pretend business uses.
const { fillIn, readWorkflow, withoutUnusedProviders } = require('../../dev/ready-workflows');
const { ON_THE_MINUTE, isPoll } = require('./polls');
const { startHere } = require('./start-here');

/**
 * @typedef {{ name: string, type: string, parameters: object, webhookId?: string }} Node
 * @typedef {{ id: string, name: string, nodes: Node[] }} Workflow
 * @typedef {Map<string, Workflow>} Workflows By their file in workflows/, without ".json"
 */

const ERROR_WORKFLOW = 'error-alert';
/** n8n lists the last one first. */
const TEMPLATES = [
	'churn-alert',
	'payments-to-slack',
	'customers-to-hubspot',
	'revenue-report',
	'ledger',
	'refund-with-approval',
	'failed-payment',
];

const CREDENTIAL_NAMES = new Map([
	['billaBearApi', 'BillaBear'],
	['caskChainApi', 'Cask'],
	['googleSheetsOAuth2Api', 'Google Sheets'],
	['httpBasicAuth', 'login of the refund form'],
	['hubspotAppToken', 'HubSpot'],
	['jeraSoftApi', 'JeraSoft'],
	['servicebotApi', 'Servicebot'],
	['slackApi', 'Slack'],
	['smtp', 'mail server'],
	['upzeloApi', 'Upzelo'],
]);

/**
 * Gives a `createCredential` that makes one credential of each type, which all workflows share.
 * @param {import('../../dev/n8n/instance').N8n} n8n
 */
function sharedCredentials({ api }) {
	/** @type {Map<string, { id: string, name: string }>} */
	const created = new Map();
	return async (/** @type {string} */ type, /** @type {object} */ data) => {
		const name = `Pretend ${CREDENTIAL_NAMES.get(type) ?? type}`;
		if (!created.has(type)) created.set(type, await api.createCredential(type, data, name));
		return created.get(type);
	};
}

/**
 * @param {import('../../dev/n8n/instance').N8n} n8n
 * @param {import('./business').Business} business
 * @param {import('./results').Account} account
 * @returns {Promise<Workflows>}
 */
async function publishWorkflows(n8n, { standIns }, account) {
	const { cask, ...usedStandIns } = standIns;
	const services = { ...account, ...usedStandIns };
	const createCredential = sharedCredentials(n8n);

	/**
	 * @param {{ name: string, nodes: Node[], connections: object, settings?: object, pinData?: object }} workflow
	 * @param {string} [errorWorkflow] Its id
	 * @returns {Promise<Workflow>}
	 */
	async function save({ name, nodes, connections, settings, pinData }, errorWorkflow) {
		const timed = nodes.map((node) =>
			isPoll(node)
				? { ...node, parameters: { ...node.parameters, pollTimes: ON_THE_MINUTE } }
				: node,
		);
		return await n8n.api.createWorkflow({
			name,
			nodes: await fillIn({ api: { createCredential } }, { nodes: timed }, services),
			connections,
			settings: { ...settings, errorWorkflow },
			pinData,
		});
	}

	/** @type {Workflows} */
	const workflows = new Map();
	for (const template of [ERROR_WORKFLOW, ...TEMPLATES]) {
		const shipped = withoutUnusedProviders(readWorkflow(template), services);
		const workflow = await save(shipped, workflows.get(ERROR_WORKFLOW)?.id);
		await n8n.api.publish(workflow.id);
		workflows.set(template, workflow);
	}
	await createCredential('caskChainApi', cask.credential);
	await save(startHere(workflows));
	return workflows;
}

module.exports = { publishWorkflows };

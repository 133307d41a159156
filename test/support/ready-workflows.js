const fs = require('node:fs');
const path = require('node:path');
const { post } = require('../../scripts/n8n');
const { SECRET, body, providers } = require('./bodies');

const FOLDER = path.join(__dirname, '../../workflows');
const readWorkflow = (name, folder = FOLDER) =>
	JSON.parse(fs.readFileSync(path.join(folder, `${name}.json`), 'utf8'));
const WORKFLOWS = fs.readdirSync(FOLDER).map((file) => path.basename(file, '.json'));

const CREDENTIALS = {
	slack: ['slackApi', { accessToken: 'example' }],
	hubspot: ['hubspotAppToken', { appToken: 'example' }],
	googleSheets: [
		'googleSheetsOAuth2Api',
		{ clientId: 'example', clientSecret: 'example', oauthTokenData: { access_token: 'example' } },
	],
	...Object.fromEntries(
		providers.map(({ trigger, credential }) => [trigger, [credential, { webhookSecret: SECRET }]]),
	),
};

/** Does what the workflow's note asks for. */
async function fillIn(n8n, workflow) {
	const nodes = structuredClone(workflow.nodes);
	for (const node of nodes) {
		const [type, data] = CREDENTIALS[node.type.split('.')[1]] ?? [];
		if (type) node.credentials = { [type]: await n8n.api.createCredential(type, data) };
		if (node.parameters.options?.currency === '') node.parameters.options.currency = 'EUR';
	}
	return nodes;
}

/** Posts `[provider id, event, changes]` to that provider's trigger in the workflow. */
function sendTo(n8n, workflow, [id, event, changes]) {
	const { trigger } = providers.find((provider) => provider.id === id);
	const { webhookId } = workflow.nodes.find(({ type }) => type.endsWith(`.${trigger}`));
	return post(`${n8n.url}/webhook/${webhookId}/webhook?secret=${SECRET}`, body(id, event, changes));
}

async function importWorkflow(n8n, { name, connections, settings, pinData, ...workflow }) {
	return await n8n.api.createWorkflow({
		name,
		connections,
		settings,
		pinData,
		nodes: await fillIn(n8n, workflow),
	});
}

module.exports = { FOLDER, WORKFLOWS, fillIn, importWorkflow, readWorkflow, sendTo };

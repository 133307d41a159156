// The providers of the built pack, found through package.json, for the scripts and the tests.
const path = require('node:path');
const { n8n } = require('../package.json');

const load = (file) => require(path.join('..', file));
const describe = (file) => new (Object.values(load(file))[0])();

const folders = [...new Set(n8n.nodes.map((file) => path.basename(path.dirname(file))))];

/** Each is its webhook's `source`, with the files and the nodes that belong to it. */
const providers = folders.map((folder) => {
	const { source: provider } = load(`dist/nodes/${folder}/webhook`);
	const nodeFiles = n8n.nodes.filter((file) => file.includes(`/${folder}/`));
	const nodes = nodeFiles.map((file) => describe(file).description);
	const credentialFile = n8n.credentials.find(
		(file) => describe(file).name === provider.credential,
	);
	return {
		...provider,
		folder,
		nodeFiles,
		nodes,
		/** The name of its webhook node. */
		trigger: nodes.find(({ webhooks }) => webhooks).name,
		/** What its polling trigger reads, where that has events of its own. */
		poller: nodes.some(({ name }) => name.endsWith('PollingTrigger'))
			? load(`dist/nodes/${folder}/poll`).poller
			: undefined,
		credentialFile,
		credentialFields: describe(credentialFile).properties,
		packageName: `n8n-nodes-${provider.id}`,
	};
});

module.exports = { providers };

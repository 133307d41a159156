// The package.json of a released package.
const { spawnSync } = require('node:child_process');
const root = require('../../package.json');
const { repositoryAddress } = require('./manual');

const git = (key) => spawnSync('git', ['config', key], { encoding: 'utf8' }).stdout?.trim();

/** n8n asks for an author and a repository. They are those of whoever makes the release. */
function origin() {
	const { PACKAGE_AUTHOR = '' } = process.env;
	const [, name = git('user.name'), email = git('user.email')] =
		/^(.+?) *<(.+)>$/.exec(PACKAGE_AUTHOR.trim()) ?? [];
	const home = repositoryAddress();
	return {
		author: name && email ? { name, email } : undefined,
		...(home && { homepage: home, repository: { type: 'git', url: `git+${home}.git` } }),
	};
}

/** Only what an installed package needs: no scripts, no tools, and not `private`. */
function packManifest() {
	const { name, version, description, license, keywords, engines, files, n8n } = root;
	const { peerDependencies, peerDependenciesMeta } = root;
	return {
		name,
		version,
		description,
		license,
		keywords,
		...origin(),
		engines,
		files,
		n8n,
		peerDependencies,
		peerDependenciesMeta,
	};
}

function providerManifest({ id, label, packageName, nodes, nodeFiles, credentialFile }) {
	const hasActions = nodes.some(({ name }) => !name.endsWith('Trigger'));
	return {
		...packManifest(),
		name: packageName,
		description: `n8n ${hasActions ? 'triggers and actions' : 'trigger'} for ${label}, with one normalized item for every event`,
		keywords: ['n8n-community-node-package', 'billing', 'subscription', 'webhook', id],
		n8n: { ...root.n8n, strict: true, credentials: [credentialFile], nodes: nodeFiles },
	};
}

module.exports = { packManifest, providerManifest };

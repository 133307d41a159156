// @ts-check
// Points the editor's Docs links at this manual. The source links to each product's own site,
// because it does not know where its repository is published.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const GITHUB_REMOTE = /github\.com[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/;

/**
 * The repository's web address, from GitHub's workflow or else from the clone's origin. Only the
 * owner and the name are taken from the origin, because its URL can hold a token.
 * @returns {string | undefined}
 */
function repositoryAddress() {
	const { GITHUB_REPOSITORY, GITHUB_SERVER_URL = 'https://github.com' } = process.env;
	if (GITHUB_REPOSITORY) return `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}`;
	const origin = spawnSync('git', ['config', 'remote.origin.url'], { encoding: 'utf8' }).stdout;
	const [, name] = GITHUB_REMOTE.exec(origin?.trim() ?? '') ?? [];
	return name && `https://github.com/${name}`;
}

/**
 * Rewrites a provider's links in a staged package, in the built files and in the source beside them.
 * @param {string} folder
 * @param {{ id: string, nodeFiles: string[], credentialFile: string }} provider
 */
function linkToManual(folder, { id, nodeFiles, credentialFile }) {
	const home = repositoryAddress();
	if (home === undefined) return;
	const page = `${home}/blob/HEAD/docs/providers/${id}.md`;
	const built = [credentialFile, ...nodeFiles.map((file) => file.replace(/\.js$/, '.json'))];
	const sources = built.map((file) => file.replace('dist/', '').replace(/\.js$/, '.ts'));
	for (const file of [...built, ...sources].map((each) => path.join(folder, each))) {
		if (!fs.existsSync(file)) continue;
		const text = fs.readFileSync(file, 'utf8');
		const links = /(?<=documentationUrl = '|"url": ")[^'"]+/g;
		fs.writeFileSync(file, text.replace(links, page));
	}
}

module.exports = { linkToManual, repositoryAddress };

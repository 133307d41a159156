const { installN8n, packTarball } = require('../../scripts/n8n');

/** Installs and packs once for the whole run, outside any test's time limit. */
module.exports = async function prepareN8n() {
	await installN8n();
	await packTarball();
};

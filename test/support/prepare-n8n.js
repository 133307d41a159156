const { installN8n, packTarball } = require('../../dev/n8n');
const { preparedDatabase } = require('../../dev/n8n/database');

/** Installs and packs once for the whole run, outside any test's time limit. */
module.exports = async function prepareN8n() {
	await installN8n();
	await Promise.all([packTarball(), preparedDatabase()]);
};

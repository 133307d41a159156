// @ts-check
// An SQLite database with n8n's migrations run and the owner made, to copy instead of making anew.
const fs = require('node:fs');
const path = require('node:path');
const { cached } = require('./cache');
const { N8N_VERSION } = require('./install');
const { createProcess } = require('./process');
const { signIn } = require('./session');

const DATABASE = 'database.sqlite';

/**
 * SQLite keeps the newest changes in further files, whose names begin with the database's.
 * @param {string} from
 * @param {string} to
 */
function copyDatabase(from, to) {
	fs.mkdirSync(to, { recursive: true });
	for (const file of fs.readdirSync(from).filter((name) => name.startsWith(DATABASE))) {
		fs.copyFileSync(path.join(from, file), path.join(to, file));
	}
}

/** @returns {Promise<string>} The cache's folder that holds it */
function preparedDatabase() {
	return cached(`database-${N8N_VERSION}`, async (/** @type {string} */ folder) => {
		const n8n = await createProcess('start', { headless: true, tarballs: [] });
		try {
			await n8n.start();
			await signIn(n8n.url);
			// A clean exit also makes Node write its compile cache, which shortens every later start.
			await n8n.halt();
			copyDatabase(path.join(n8n.userFolder, '.n8n'), folder);
		} finally {
			await n8n.stop();
		}
	});
}

/**
 * Gives a user folder the prepared database, unless it has a database already.
 * @param {string} userFolder
 */
async function copyPreparedDatabase(userFolder) {
	const target = path.join(userFolder, '.n8n');
	if (!fs.existsSync(path.join(target, DATABASE))) copyDatabase(await preparedDatabase(), target);
}

module.exports = { copyPreparedDatabase, preparedDatabase };

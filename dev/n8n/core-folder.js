// @ts-check
const fs = require('node:fs');
const path = require('node:path');
const { tempFolder } = require('./temp');

/**
 * Keeps the n8n-core of this process and its children away from `~/.n8n`, where it would read the
 * user's encryption key, or make one. The key is written here, so that no two children race for it.
 */
function useThrowawayCoreFolder() {
	const home = tempFolder('core');
	const folder = path.join(home, '.n8n');
	const encryptionKey = 'for-throwaway-instances-only';
	fs.mkdirSync(folder);
	fs.writeFileSync(path.join(folder, 'config'), JSON.stringify({ encryptionKey }), { mode: 0o600 });
	Object.assign(process.env, { N8N_USER_FOLDER: home, N8N_ENCRYPTION_KEY: encryptionKey });
}

module.exports = { useThrowawayCoreFolder };

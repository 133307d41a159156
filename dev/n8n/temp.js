const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const folders = new Set();

/** A new folder that lasts until `removeFolder`, or until this process ends. */
function tempFolder(purpose) {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), `billing-${purpose}-`));
	folders.add(folder);
	return folder;
}

function removeFolder(folder) {
	fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
	folders.delete(folder);
}

process.once('exit', () => folders.forEach(removeFolder));

module.exports = { removeFolder, tempFolder };

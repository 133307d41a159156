// @ts-check
// Which PostgreSQL queue mode runs on.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { CACHE } = require('../n8n/cache');
const { fromCondaForge, onPath } = require('../n8n/conda');

const DEBIAN = '/usr/lib/postgresql';
const OLDEST_FOR_N8N = 16;

/** The machine's newest server. Debian keeps its programs off the PATH. */
function onMachine() {
	const debian = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN) : [];
	return [...debian.map((major) => path.join(DEBIAN, major, 'bin/postgres')), ...onPath('postgres')]
		.map((server) => {
			const { stdout } = spawnSync(server, ['--version'], { encoding: 'utf8' });
			return { folder: path.dirname(server), major: Number(/\d+/.exec(stdout ?? '')?.[0]) };
		})
		.filter(({ major }) => major > 0)
		.sort((a, b) => b.major - a.major)
		.at(0);
}

/** The folder with `initdb`, `postgres` and `psql`. */
async function postgresPrograms() {
	const installed = onMachine();
	if (installed && installed.major >= OLDEST_FOR_N8N) return installed.folder;

	// Root has to run the server as another user, who cannot read root's home.
	const cache = process.getuid?.() === 0 ? path.join('/var/cache', path.basename(CACHE)) : CACHE;
	const newer = await fromCondaForge({ name: 'postgresql', major: 17, label: 'PostgreSQL' }, cache);
	if (newer) return path.join(newer, 'bin');

	const cure = `Install PostgreSQL ${OLDEST_FOR_N8N} or later, or micromamba.`;
	if (!installed) throw new Error(`Queue mode needs PostgreSQL. ${cure}`);
	console.error(`Using PostgreSQL ${installed.major}, which is older than n8n supports. ${cure}`);
	return installed.folder;
}

module.exports = { postgresPrograms };

const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { HOST, ROOT, freePort, run, tempFolder } = require('../n8n');
const { createService } = require('../n8n/service');
const { postgresPrograms } = require('./postgres-programs');

const GUARD = path.join(ROOT, 'sql', 'keep-deliveries.sql');

/** PostgreSQL refuses to run as root. Only a system's own package makes the user `postgres`. */
function owner() {
	if (process.getuid() !== 0) return undefined;
	const name = spawnSync('id', ['postgres']).status === 0 ? 'postgres' : 'nobody';
	const id = (flag) => Number(execFileSync('id', [flag, name]));
	return { uid: id('-u'), gid: id('-g') };
}

/** A new, empty PostgreSQL on loopback, ready to `start()`, with n8n's settings for it. */
async function createPostgres() {
	const programs = await postgresPrograms();
	const program = (name) => path.join(programs, name);
	const [folder, port, user] = [tempFolder('postgres'), await freePort(), owner()];
	if (user) fs.chownSync(folder, user.uid, user.gid);
	const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
	await run(program('initdb'), ['-D', folder, '-U', 'n8n', '-A', 'trust', '-E', 'UTF8'], options);
	const service = createService({
		name: 'PostgreSQL',
		command: [program('postgres'), '-D', folder, '-h', HOST, '-p', String(port), '-k', folder],
		ready: /ready to accept connections/,
		haltSignal: 'SIGINT',
		options,
	});
	const env = {
		DB_TYPE: 'postgresdb',
		// n8n's default, so that it notices an outage as soon as a real installation would.
		DB_PING_TIMEOUT_MS: undefined,
		DB_POSTGRESDB_HOST: HOST,
		DB_POSTGRESDB_PORT: String(port),
		DB_POSTGRESDB_USER: 'n8n',
		DB_POSTGRESDB_DATABASE: 'postgres',
	};
	const client = ['-h', HOST, '-p', String(port), '-U', 'n8n', '-d', 'postgres', '-XAtq'];
	const psql = async (...args) =>
		(await run(program('psql'), [...client, '-v', 'ON_ERROR_STOP=1', ...args])).trim();
	return {
		...service,
		env,
		psql,
		/** Installs the guard of docs/reference/hosting.md, once n8n has made its tables. */
		keepDeliveries: () => psql('-f', GUARD),
		/** Ends it without a checkpoint. `kill` would leave its child processes behind. */
		crash: () => service.end('SIGQUIT'),
	};
}

module.exports = { GUARD, createPostgres };

const fs = require('node:fs');
const path = require('node:path');
const { send } = require('./http');
const { installN8n, npmInstall } = require('./install');
const { unpackInto } = require('./pack');
const { HOST, freePort } = require('./ports');
const { run } = require('./run');
const { createService } = require('./service');
const { HEADLESS, settings } = require('./settings');
const { removeFolder, tempFolder } = require('./temp');
const { waitFor } = require('./wait');

/** What each of n8n's commands prints once it serves. */
const READY = new Map([
	['start', /Editor is now accessible/],
	['webhook', /Webhook listener waiting for requests/],
	['worker', /n8n worker is now ready/],
]);

/**
 * @typedef {object} Options
 * @property {object} [env] Settings on top of those in settings.js; `undefined` takes one away
 * @property {boolean} [headless] Starts in half the time, without the editor's pages
 * @property {string[]} [tarballs] The community packages. Default: the pack, as last built
 * @property {(nodesFolder: string) => Promise<void>} [install] Installs packages in its own way
 * @property {string} [userFolder] A folder that is kept. Default: a temporary one
 * @property {number} [port] Default: a free one
 */

/**
 * Prepares one n8n process (`start`, `webhook` or `worker`) with its packages, ready to `start()`.
 * @param {Options} options
 */
async function createProcess(
	role,
	{ env, headless, tarballs, install, userFolder: kept, port } = {},
) {
	const { node, bin, PATH } = await installN8n();
	const userFolder = kept ?? tempFolder('n8n');
	const nodesFolder = path.join(userFolder, '.n8n', 'nodes');
	if (!tarballs && !install) await unpackInto(nodesFolder);
	if (tarballs?.length > 0) await npmInstall(nodesFolder, tarballs);
	await install?.(nodesFolder);

	port ??= await freePort();
	const url = `http://${HOST}:${port}`;
	const options = {
		cwd: userFolder,
		env: {
			...settings({ PATH, userFolder, port, brokerPort: await freePort() }),
			...(headless && HEADLESS),
			...env,
		},
	};
	const service = createService({
		name: `n8n ${role}`,
		command: [node, '--require', path.join(__dirname, 'end-with-parent.js'), bin, role],
		ready: READY.get(role),
		options,
	});

	async function start() {
		// All that n8n does on finding this file after a crash is to sleep for ten seconds.
		fs.rmSync(path.join(userFolder, '.n8n', 'crash.journal'), { force: true });
		await service.start();
		// A worker has no HTTP server.
		if (role !== 'worker') await waitFor(`n8n ${role} to answer`, answers);
	}

	async function answers() {
		const reply = await send('GET', `${url}/healthz/readiness`).catch(() => null);
		return reply?.status === 200;
	}

	return {
		...service,
		start,
		url,
		userFolder,
		cli: (...args) => run(node, [bin, ...args], options),
		async restart() {
			await service.halt();
			await start();
		},
		async stop() {
			if (kept) return await service.halt();
			await service.kill();
			removeFolder(userFolder);
		},
	};
}

module.exports = { createProcess };

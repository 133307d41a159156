const path = require('node:path');
const { installN8n, npmInstall } = require('./install');
const { packTarball } = require('./pack');
const { HOST, freePort } = require('./ports');
const { run } = require('./run');
const { createService } = require('./service');
const { settings } = require('./settings');
const { removeFolder, tempFolder } = require('./temp');

/** What each of n8n's commands prints once it serves. */
const READY = new Map([
	['start', /Editor is now accessible/],
	['webhook', /Webhook listener waiting for requests/],
	['worker', /n8n worker is now ready/],
]);

/**
 * @typedef {object} Options
 * @property {object} [env] Settings on top of those in settings.js; `undefined` takes one away
 * @property {string[]} [tarballs] The community packages. Default: the pack, as last built
 * @property {(nodesFolder: string) => Promise<void>} [install] Installs packages in its own way
 * @property {string} [userFolder] A folder that is kept. Default: a temporary one
 * @property {number} [port] Default: a free one
 */

/**
 * Prepares one n8n process (`start`, `webhook` or `worker`) with its packages, ready to `start()`.
 * @param {Options} options
 */
async function createProcess(role, { env, tarballs, install, userFolder: kept, port } = {}) {
	const { node, bin, PATH } = await installN8n();
	const packages = tarballs ?? (install ? [] : [await packTarball()]);
	const userFolder = kept ?? tempFolder('n8n');
	const nodesFolder = path.join(userFolder, '.n8n', 'nodes');
	if (packages.length > 0) await npmInstall(nodesFolder, packages);
	await install?.(nodesFolder);

	port ??= await freePort();
	const options = {
		cwd: userFolder,
		env: { ...settings({ PATH, userFolder, port, brokerPort: await freePort() }), ...env },
	};
	const service = createService({
		name: `n8n ${role}`,
		command: [node, '--require', path.join(__dirname, 'end-with-parent.js'), bin, role],
		ready: READY.get(role),
		options,
	});

	return {
		...service,
		url: `http://${HOST}:${port}`,
		userFolder,
		cli: (...args) => run(node, [bin, ...args], options),
		async restart() {
			await service.halt();
			await service.start();
		},
		async stop() {
			if (kept) return await service.halt();
			await service.kill();
			removeFolder(userFolder);
		},
	};
}

module.exports = { createProcess };

const { spawn } = require('node:child_process');
const { waitFor } = require('./wait');

const PATIENCE = 60_000;

/**
 * A server process that can be ended and started again, with everything it printed.
 * @param {object} service
 * @param {string} service.name
 * @param {string[]} service.command
 * @param {RegExp} service.ready What it prints once it serves
 * @param {object} [service.options] For `spawn`
 * @param {string} [service.haltSignal] The signal that makes it shut down cleanly
 */
function createService({ name, command, ready, options, haltSignal = 'SIGTERM' }) {
	let child;
	let exited;
	let log = '';
	const isRunning = () => child?.exitCode === null && child.signalCode === null;

	async function start() {
		const from = log.length;
		const printed = () => log.slice(from);
		child = spawn(command[0], command.slice(1), options);
		child.stdout.on('data', (chunk) => (log += chunk));
		child.stderr.on('data', (chunk) => (log += chunk));
		child.on('error', (error) => (log += `${error.message}\n`));
		exited = new Promise((resolve) => child.once('exit', resolve));

		const isReady = () => {
			if (!isRunning()) throw new Error(`${name} ended while starting:\n${printed()}`);
			return ready.test(printed());
		};
		try {
			await waitFor(() => `${name} to start:\n${printed()}`, isReady, { timeout: 300_000 });
		} catch (error) {
			await end('SIGKILL');
			throw error;
		}
	}

	async function end(signal) {
		if (!isRunning()) return;
		child.kill(signal);
		const timer = setTimeout(() => child.kill('SIGKILL'), PATIENCE);
		await exited;
		clearTimeout(timer);
	}

	return {
		start,
		end,
		halt: () => end(haltSignal),
		kill: () => end('SIGKILL'),
		isRunning,
		pid: () => child.pid,
		log: () => log,
	};
}

module.exports = { createService };

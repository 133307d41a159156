// The servers that outlive a test file. Each of jest's processes has its own, and starts them when
// a file first asks. This module runs outside jest's sandbox; tests reach it through use-n8n.js.
const fs = require('node:fs');
const { startQueue } = require('../../dev/queue');
const { startDownstream } = require('../../dev/stand-ins/downstream');
const { startTestN8n } = require('./start-n8n');

/** Its `downstream` are the stand-ins that answer its calls to Slack and the like. */
async function startSharedN8n() {
	const downstream = await startDownstream();
	const env = {
		...downstream.env,
		// No result may depend on the machine's time zone, so the tests run in an odd one.
		TZ: 'Pacific/Chatham',
	};
	try {
		const n8n = await startTestN8n({ env });
		return { ...n8n, downstream, stop: () => n8n.stop().finally(downstream.close) };
	} catch (error) {
		downstream.close();
		throw error;
	}
}

/** Workers look for a dead worker's jobs every five seconds, and not every thirty. */
const startSharedQueue = () =>
	startQueue({ headless: true, env: { QUEUE_WORKER_STALLED_INTERVAL: '5000' } });

const STARTERS = { n8n: startSharedN8n, queue: startSharedQueue };
const running = new Map();

/** The server of that kind, whose `log` begins now. */
async function borrow(kind) {
	if (!running.has(kind)) running.set(kind, await STARTERS[kind]());
	const server = running.get(kind);
	const printedBefore = server.log().length;
	return { ...server, log: () => server.log().slice(printedBefore) };
}

async function stop(kind) {
	const server = running.get(kind);
	running.delete(kind);
	await server.stop();
}

/** Leaves the server idle for the next file. One that a test has left broken is thrown away. */
async function giveBack(kind) {
	const server = running.get(kind);
	if (!server) return;
	const { api, holdFile, webhook, workers = [], postgres, redis } = server;
	if (holdFile) fs.rmSync(holdFile, { force: true });

	const processes = [server, webhook, ...workers, postgres, redis].filter(Boolean);
	if (!processes.every(({ isRunning }) => isRunning())) return await stop(kind);
	try {
		const filter = encodeURIComponent(JSON.stringify({ active: true }));
		for (const { id } of await api.request('GET', `/workflows?filter=${filter}`)) {
			await api.unpublish(id);
		}
	} catch (error) {
		process.stderr.write(
			`The shared ${kind} is replaced, as tidying it failed: ${error.message}\n`,
		);
		await stop(kind);
	}
}

const stopAll = () => Promise.all([...running.keys()].map(stop));

module.exports = { borrow, giveBack, stopAll };

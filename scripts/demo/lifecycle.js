// @ts-check
// Starts the demo's parts in turn, and joins them into what the page shows and can ask for.
const { N8N_VERSION, installN8n, startN8n } = require('../../dev/n8n');
const { isFree } = require('../../dev/n8n/ports');
const { startQueue } = require('../../dev/queue');
const { startBusiness } = require('./business');
const { startDownstream } = require('../../dev/stand-ins/downstream');
const { Refusal, createCommands } = require('./commands');
const { watchExecutions } = require('./executions');
const { createLogin } = require('./login');
const { createPolls } = require('./polls');
const { createProgress, describeInstallation } = require('./progress');
const { readResults } = require('./results');
const { publishWorkflows } = require('./workflows');

const USUAL_N8N_PORT = 5678;

/**
 * @typedef {Awaited<ReturnType<typeof setUp>>} Running
 * @typedef {Awaited<ReturnType<Running['read']>>} Scene What the page shows once the demo runs
 * @typedef {{ steps: import('./progress').Step[], scene?: Scene }} State
 * @typedef {ReturnType<typeof createDemo>} Demo
 */

/**
 * @param {import('../../dev/n8n/instance').N8n} n8n
 * @param {import('./results').Account} account
 */
async function setUp(n8n, account) {
	const business = await startBusiness();
	const workflows = await publishWorkflows(n8n, business, account);
	const polls = createPolls(n8n, workflows);
	const readExecutions = watchExecutions(n8n, workflows);
	/** @type {Map<number, string>} The button that was pressed, by the Slack message's id */
	const answers = new Map();

	async function read() {
		const executions = await readExecutions();
		return {
			customers: business.listCustomers(),
			pollAt: polls.awaitedAt(),
			...readResults(account, executions, answers),
		};
	}

	return {
		read,
		command: createCommands({ n8n, business, account, workflows, polls, answers }),
		logIn: createLogin(n8n),
	};
}

/** @param {{ inQueueMode?: boolean, headless?: boolean }} options Without the editor, n8n starts sooner */
function createDemo({ inQueueMode, headless }) {
	const progress = createProgress([
		'Getting n8n. The first start downloads 3 GB, which takes 5 to 20 minutes.',
		`Starting n8n ${N8N_VERSION}${inQueueMode ? ' in queue mode' : ''}.`,
		'Opening the pretend business, and publishing its workflows.',
	]);
	/** @type {Promise<import('../../dev/n8n/instance').N8n> | undefined} */
	let starting;
	/** @type {Running | undefined} */
	let running;

	function ready() {
		if (!running) throw new Refusal('The demo is still starting.');
		return running;
	}

	return {
		async start() {
			await progress.run(installN8n, describeInstallation);
			const downstream = await startDownstream();
			const port = (await isFree(USUAL_N8N_PORT)) ? USUAL_N8N_PORT : undefined;
			const n8n = await progress.run(() => {
				starting = (inQueueMode ? startQueue : startN8n)({ port, headless, env: downstream.env });
				return starting;
			});
			running = await progress.run(async () => await setUp(n8n, await downstream.newAccount()));
			return n8n;
		},
		/** The stand-ins live in this process, so only n8n has to be stopped. */
		async stop() {
			const n8n = await starting?.catch(() => undefined);
			await n8n?.stop();
		},
		/** @returns {Promise<State>} */
		read: async () => ({ steps: progress.steps, scene: await running?.read() }),
		/** @type {Running['command']} */
		command: (name, input) => ready().command(name, input),
		/** @type {Running['logIn']} */
		logIn: () => ready().logIn(),
	};
}

module.exports = { createDemo };

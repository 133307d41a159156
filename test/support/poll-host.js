// A workflow of polling triggers as n8n runs it, on n8n-core's own contexts: published, edited,
// restarted and killed. Like n8n it keeps separate copies of the static data, and saves them whole.
const { randomUUID } = require('node:crypto');
const { setTimeout: pause } = require('node:timers/promises');
const core = require('n8n-core');
const { Workflow, createRunExecutionData } = require('n8n-workflow');
const { loader } = require('./host');
const { checkOutput } = require('./schema');

const DURABLE_BUDGET_MS = 36_000;
const copy = (value) => JSON.parse(JSON.stringify(value));

/** The pack's classes from modules that have never run, as in a new process. */
function freshTypes() {
	const types = new Map();
	jest.isolateModules(() => {
		for (const [name, { sourcePath, type }] of Object.entries(loader.nodeTypes)) {
			if (!type.poll) continue;
			const [NodeClass] = Object.values(require(`../../${sourcePath}`));
			types.set(name, new NodeClass());
		}
	});
	return types;
}

/**
 * @param {object} [how]
 * @param {boolean} [how.durable] n8n's optional scheduler, which loads the workflow for each poll
 * @param {boolean} [how.queue] Executions run in another process than polls
 * @param {object} [how.saved] The static data in the database
 * @param {object} [how.types] Node types of the test's own, as a function that gives a Map of them
 */
function pollHost({ durable = false, queue = false, saved = {}, types = freshTypes } = {}) {
	const id = randomUUID();
	const triggers = [];
	let main = types();
	const worker = queue ? types() : null;
	const nodeTypes = { getByNameAndVersion: (type) => main.get(type) };
	// While `failsEarly` is set, n8n fails each execution before any node runs.
	const flow = { saved, failsEarly: false, add, publish, unpublish, restart };

	const load = () =>
		new Workflow({
			id,
			nodes: triggers.map(({ node }) => copy(node)),
			connections: {},
			nodeTypes,
			staticData: copy(flow.saved),
		});

	function save(workflow) {
		if (workflow.staticData.__dataChanged) flow.saved = copy(workflow.staticData);
		workflow.staticData.__dataChanged = false;
	}

	const hostData = (trigger) => ({
		formWaitingBaseUrl: 'https://n8n.example.com/form-waiting',
		webhookWaitingBaseUrl: 'https://n8n.example.com/webhook-waiting',
		credentialsHelper: {
			isCredentialUsableByNode: () => true,
			getDecrypted: async () => trigger.credential,
		},
	});

	function watched(trigger, context) {
		const logger = { warn: (message) => trigger.logged.push(message), debug() {} };
		return Object.defineProperty(context, 'logger', { value: logger });
	}

	function contextOf(trigger, workflow, activation, budget) {
		const node = workflow.getNode(trigger.node.name);
		const context = new core.PollContext(workflow, node, hostData(trigger), 'trigger', activation);
		if (budget) context.getPollBudgetMs = () => budget;
		return { workflow, context: watched(trigger, context) };
	}

	async function execute(trigger, stored, mode) {
		const workflow = load();
		const node = workflow.getNode(trigger.node.name);
		const input = { main: copy(stored).map((items) => items.slice(0, node.executeOnce ? 1 : 1e9)) };
		const data = { node, data: input, source: null };
		const where = [workflow, node, hostData(trigger), mode, createRunExecutionData(), 0];
		const context = new core.ExecuteContext(...where, input.main[0], input, data, []);
		const type = (worker ?? main).get(node.type);
		const outputs = await type.execute.call(watched(trigger, context));
		trigger.hints = context.hints.map(({ message }) => message);
		const isItem = ({ json }) => !json.error;
		for (const items of outputs)
			checkOutput(
				items.filter(isItem).map(({ json }) => json),
				trigger.node.parameters,
			);
		return outputs.map((items) => items.map(({ json }) => json));
	}

	async function run(trigger, { workflow, context }, kill) {
		const { live } = trigger;
		const stored = await main.get(trigger.node.type).poll.call(context);
		if (stored === null || trigger.live !== live) return null;
		if (kill !== 'beforeSave') save(workflow);
		if (kill && kill !== 'beforeSave') return null;
		trigger.executions.push(copy(stored));
		if (flow.failsEarly) return [];
		const items = stored[0].length === 0 ? [] : (await execute(trigger, stored, 'trigger')).flat();
		trigger.items.push(...items);
		return items;
	}

	/** The nodes that start together share one copy of the static data. */
	async function start(starting, activation) {
		// Servicebot's stand-in dates quick changes of a row a millisecond apart, and so ahead of the
		// clock. They must not count as made after the baseline.
		await pause(10);
		const workflow = load();
		try {
			for (const trigger of starting) {
				trigger.live = contextOf(trigger, workflow, activation);
				if (durable && activation === 'init') continue;
				await run(trigger, trigger.live).catch((error) => {
					trigger.live = null;
					throw error;
				});
			}
		} finally {
			save(workflow);
		}
	}

	/** Starts the nodes that are not running, and rejects as publishing would. */
	async function publish() {
		const stopped = triggers.filter(({ live }) => !live);
		await start(stopped, stopped.length === triggers.length ? 'activate' : 'update');
	}

	function unpublish() {
		for (const trigger of triggers) trigger.live = null;
	}

	/** A new process. All that was not saved is gone. */
	async function restart() {
		main = types();
		await start(
			triggers.filter(({ live }) => live),
			'init',
		);
	}

	/** @param {object} [settings] Further fields of the node, such as `name` or `executeOnce` */
	function add(type, parameters = {}, credential = undefined, settings = {}) {
		const { credentials, version } = main.get(type).description;
		const trigger = {
			node: {
				id: randomUUID(),
				name: `Trigger ${triggers.length + 1}`,
				type,
				typeVersion: [version].flat().at(-1),
				parameters,
				credentials: credential && { [credentials[0].name]: { id: '1', name: 'Credential' } },
				...settings,
			},
			/** Read at each poll, as in n8n. */
			credential,
			/** All that came out, the messages of the failed executions, and the log's warnings. */
			items: [],
			failures: [],
			logged: [],
			/** What n8n stored for each execution. */
			executions: [],
			saved: () => flow.saved.global?.[trigger.node.id],

			/**
			 * One scheduled poll. Gives its items, or null without an execution, and rejects for a
			 * failed one. With `kill`, n8n dies between the save and the execution and starts again;
			 * with `kill: 'beforeSave'`, the execution runs and the save is lost.
			 */
			async poll({ kill = false } = {}) {
				const live = durable
					? contextOf(trigger, load(), 'update', DURABLE_BUDGET_MS)
					: trigger.live;
				try {
					return await run(trigger, live, kill);
				} catch (error) {
					trigger.failures.push(error.message);
					throw error;
				} finally {
					if (kill) await restart();
				}
			},

			/** Changes fields of the node, such as `name` or `parameters`, and publishes. */
			async edit(change) {
				const wasLive = trigger.live;
				Object.assign(trigger.node, change);
				if (wasLive) await start([trigger], 'update');
			},

			/** The outputs of Fetch Test Event, or with the mode `retry` those of a retried failed poll. */
			test: async (mode = 'manual') => await execute(trigger, [[{ json: {} }]], mode),
			retry: async (stored) => await execute(trigger, stored, 'retry'),
		};
		triggers.push(trigger);
		return trigger;
	}

	return flow;
}

module.exports = { pollHost };

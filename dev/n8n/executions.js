const flatted = require('flatted');
const { waitFor } = require('./wait');

const UNFINISHED = ['new', 'running', 'waiting'];
const FINISHED = ['success', 'error', 'crashed', 'canceled'];
const PAGE = 100;

const isFinished = ({ status }) => FINISHED.includes(status);

const byId = (a, b) => a.id - b.id;

/** n8n's cursor, moved to another execution. */
function withId(cursor, id) {
	const position = JSON.parse(Buffer.from(cursor, 'base64url').toString());
	position.v1.id = id;
	return Buffer.from(JSON.stringify(position)).toString('base64url');
}

/** The JSON of the items that a node put out in an execution, on one output or else on all. */
function itemsOf(execution, nodeName, output) {
	// A retry keeps the placeholder that n8n wrote for the crashed run, so the last run counts.
	const outputs = execution.data.resultData.runData[nodeName]?.at(-1).data?.main ?? [];
	const items = output === undefined ? outputs.flat() : (outputs[output] ?? []);
	return items.filter(Boolean).map((item) => item.json);
}

/** The calls that the editor makes for executions. */
function executionsApi(request) {
	/** A workflow's executions without their data, oldest first; all, or those of some statuses. */
	async function listExecutions(workflowId, status = [...UNFINISHED, ...FINISHED]) {
		const query = new URLSearchParams({ filter: JSON.stringify({ workflowId, status }) });
		query.set('limit', PAGE);
		const executions = new Map();
		for (;;) {
			const { results, nextCursor } = await request('GET', `/executions?${query}`);
			for (const execution of results) executions.set(execution.id, execution);
			if (results.length < PAGE || nextCursor === null) return [...executions.values()].sort(byId);
			// n8n sorts by start time but pages by id, and workers do not start in the order of the ids.
			// Its own next page would skip some executions, so ours overlaps this one by half.
			const { id } = results.sort(byId)[PAGE / 2];
			// n8n takes a cursor since 2.41, and the last id before that.
			if (nextCursor) query.set('cursor', withId(nextCursor, id));
			else query.set('lastId', id);
		}
	}

	/** One execution with its `data`. */
	async function getExecution(id) {
		const execution = await request('GET', `/executions/${id}`);
		return { ...execution, data: flatted.parse(execution.data) };
	}

	/** Waits until a workflow has at least `count` executions, all finished, and reads them all. */
	async function waitForExecutions(workflowId, count, options) {
		let listed = [];
		await waitFor(
			() => `${count} finished executions, and has: ${listed.map(({ status }) => status)}`,
			async () => {
				listed = await listExecutions(workflowId);
				return listed.length >= count && listed.every(isFinished);
			},
			{ interval: 100 + count, ...options },
		);
		const executions = [];
		for (const { id } of listed) executions.push(await getExecution(id));
		return executions;
	}

	/** Waits until one execution has finished, and reads it. */
	const waitForExecution = (id, options) =>
		waitFor(
			`execution ${id} to finish`,
			async () => {
				const execution = await getExecution(id);
				return isFinished(execution) && execution;
			},
			options,
		);

	/** Retries a failed or crashed execution, and returns the new one once it has finished. */
	async function retryExecution(id) {
		const retry = await request('POST', `/executions/${id}/retry`, { loadWorkflow: false });
		return await waitForExecution(retry.id);
	}

	return { getExecution, listExecutions, retryExecution, waitForExecution, waitForExecutions };
}

module.exports = { executionsApi, itemsOf };

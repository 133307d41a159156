// @ts-check
// Follows the executions of the demo's workflows, and keeps what their nodes put out.

/**
 * @typedef {object} Execution
 * @property {string} status
 * @property {string} template The file in workflows/ that it ran, without ".json"
 * @property {string} workflowName
 * @property {string} id
 * @property {string} link Its address on the demo's server, which leads on to n8n
 * @property {Array<{ nodeType: string, json: Record<string, unknown> }>} outputs
 */

/** n8n saves an execution's data only when it ends or waits. */
const UNDER_WAY = ['new', 'running'];
/** Older executions were read while they were among the newest. */
const NEWEST = 100;

/**
 * @param {{ workflowData: { nodes: import('./workflows').Node[] }, data: { resultData: { runData:
 *   Record<string, Array<{ data?: { main?: Array<Array<{ json: Record<string, unknown> }> | null> } }>>
 * } } }} execution
 * @returns {Execution['outputs']}
 */
function outputsOf({ workflowData, data }) {
	return workflowData.nodes.flatMap(({ name, type }) =>
		(data.resultData.runData[name] ?? [])
			.flatMap((run) => run.data?.main?.[0] ?? [])
			.map(({ json }) => ({ nodeType: type, json })),
	);
}

/**
 * @param {import('../../dev/n8n/instance').N8n} n8n
 * @param {import('./workflows').Workflows} workflows
 * @returns {() => Promise<Execution[]>} Reads what is new, and gives all executions, oldest first
 */
function watchExecutions({ api }, workflows) {
	const byId = new Map([...workflows].map(([template, { id, name }]) => [id, { template, name }]));
	/** @type {Map<string, Execution>} */
	const known = new Map();

	return async function readExecutions() {
		const { results } = await api.request('GET', `/executions?limit=${NEWEST}`);
		for (const { id, status, workflowId } of results) {
			const workflow = byId.get(workflowId);
			if (!workflow || known.get(id)?.status === status) continue;
			known.set(id, {
				id,
				status,
				template: workflow.template,
				workflowName: workflow.name,
				link: `/n8n/workflow/${workflowId}/executions/${id}`,
				outputs: UNDER_WAY.includes(status) ? [] : outputsOf(await api.getExecution(id)),
			});
		}
		return [...known.values()].sort((a, b) => Number(a.id) - Number(b.id));
	};
}

module.exports = { UNDER_WAY, watchExecutions };

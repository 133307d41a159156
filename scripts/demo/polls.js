// @ts-check
// When n8n polls next, and how to make it poll at once.

const MINUTE_MS = 60_000;
/** For this long after a poll is due, the page says that it is under way. */
const POLL_TAKES_MS = 4000;

/** "Every Minute" would poll at a second that only n8n knows, and the page could not count down. */
const ON_THE_MINUTE = { item: [{ mode: 'custom', cronExpression: '0 * * * * *' }] };

/** @param {import('./workflows').Node} node */
const isPoll = ({ parameters }) => 'pollTimes' in parameters;

/**
 * @param {import('../../dev/n8n/instance').N8n} n8n
 * @param {import('./workflows').Workflows} workflows
 */
function createPolls({ api }, workflows) {
	const polling = [...workflows.values()].filter(({ nodes }) => nodes.some(isPoll));
	let dueAt = 0;

	/**
	 * n8n polls as it publishes. A workflow that the visitor has unpublished stays so.
	 * @param {import('./workflows').Workflow} workflow
	 */
	async function publishAgain({ id }) {
		if (!(await api.getWorkflow(id)).active) return;
		await api.unpublish(id);
		await api.publish(id);
	}

	return {
		/** Notes that something has happened which only the next poll will find. */
		expect() {
			dueAt = Math.ceil(Date.now() / MINUTE_MS) * MINUTE_MS;
		},
		/** @returns {number | null} The time of the awaited poll */
		awaitedAt: () => (Date.now() < dueAt + POLL_TAKES_MS ? dueAt : null),
		async pollNow() {
			dueAt = Date.now();
			await Promise.all(polling.map(publishAgain));
		},
	};
}

module.exports = { ON_THE_MINUTE, createPolls, isPoll };

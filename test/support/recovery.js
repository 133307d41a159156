const flatted = require('flatted');
const { TRIGGER, itemsOf } = require('../../dev/n8n');
const { inParallel } = require('../../dev/load');
const { body } = require('../../dev/bodies');
const { checkItem } = require('./schema');

const payment = (id) => body('billabear', 'payment_received', { id });

/** A step that keeps executions under way, so that a fault meets some. */
const PAUSE = {
	name: 'Pause',
	type: 'n8n-nodes-base.wait',
	typeVersion: 1.1,
	parameters: { amount: 1 },
};

/**
 * Posts `count` payments, eight at a time, and starts `fault` once `after` of them are accepted.
 * Returns the ids of those that were answered with 200.
 */
async function postThrough(trigger, { count, after, fault, timeout = 20_000 }) {
	const accepted = [];
	let faulting;
	await inParallel(count, 8, async (index) => {
		const reply = await trigger.post(payment(`p${index}`), { timeout }).catch(() => null);
		if (reply?.status === 200) accepted.push(`p${index}`);
		if (accepted.length >= after) faulting ??= fault();
	});
	await faulting;
	return accepted;
}

/** n8n's API hides an execution's data if the database failed while it checked the credentials. */
async function revealed(n8n, execution) {
	if (!execution.data.redactionInfo) return execution;
	const query = `SELECT data FROM execution_data WHERE "executionId" = ${execution.id}`;
	return { ...execution, data: flatted.parse(await n8n.postgres.psql('-c', query)) };
}

/** A failed execution has none where all its steps ran, and only the saving of the result failed. */
const hasStepsLeft = ({ data }) => data.executionData.nodeExecutionStack.length > 0;

/** The payments that came out of the trigger, once every execution with steps left is retried. */
async function recover(n8n, trigger) {
	const ids = [];
	let retried = 0;
	for (const first of await trigger.executions(0, { timeout: 240_000 })) {
		let execution = first;
		if (hasStepsLeft(first)) {
			execution = await n8n.api.retryExecution(first.id);
			expect([execution.status, execution.data.resultData.error]).toEqual(['success', undefined]);
			retried++;
		}
		for (const item of itemsOf(await revealed(n8n, execution), TRIGGER)) {
			expect(checkItem(item).amount.minor).toBe('7900');
			ids.push(item.details.paymentId);
		}
	}
	return { ids, retried };
}

module.exports = { PAUSE, payment, postThrough, recover, revealed };

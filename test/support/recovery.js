const { TRIGGER, itemsOf } = require('../../scripts/n8n');
const { inParallel } = require('../../scripts/load');
const { body } = require('./bodies');
const { checkItem } = require('./schema');

const payment = (id) => body('billabear', 'payment_received', { id });

/**
 * Posts `count` payments, eight at a time, and starts `fault` once `after` of them are accepted.
 * Returns the ids of those that were answered with 200.
 */
async function postThrough(trigger, { count, after, fault }) {
	const accepted = [];
	let faulting;
	await inParallel(count, 8, async (index) => {
		const reply = await trigger.post(payment(`p${index}`), { timeout: 20_000 }).catch(() => null);
		if (reply?.status === 200) accepted.push(`p${index}`);
		if (accepted.length >= after) faulting ??= fault();
	});
	await faulting;
	return accepted;
}

/** The payments that came out of the trigger, once every unsuccessful execution is retried. */
async function recover(n8n, trigger) {
	const ids = [];
	let retried = 0;
	for (const first of await trigger.executions(0, { timeout: 240_000 })) {
		const execution = first.status === 'success' ? first : await n8n.api.retryExecution(first.id);
		retried += Number(execution !== first);
		expect(execution.status).toBe('success');
		for (const item of itemsOf(execution, TRIGGER)) {
			expect(checkItem(item).amount.minor).toBe('7900');
			ids.push(item.details.paymentId);
		}
	}
	return { ids, retried };
}

module.exports = { payment, postThrough, recover };

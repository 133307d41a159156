// The ids that webhook triggers remember, and the delivery that n8n stores with an execution.
const { body } = require('../../../dev/bodies');
const { TRIGGER, itemsOf, waitFor } = require('../../../dev/n8n');
const { startBillaBear } = require('../../../dev/stand-ins/billabear');
const { SILENCE } = require('../../../dev/stand-ins/server');
const { payment } = require('../../support/recovery');
const { triggerFor } = require('../../support/use-n8n');

/** For each provider that drops repeats: an event, its repeat, and another event. */
const SENDINGS = {
	billabear: [payment('first'), payment('first'), payment('second')],
	servicebot: [128, 128, 129].map((id) =>
		body('servicebot', 'post_provision', { 'event_data.instance.id': id }),
	),
	upzelo: [
		[1, 'a'],
		[2, 'a'],
		[2, 'b'],
	].map(([attempt, id]) =>
		body('upzelo', 'flow.started', { 'data.attempt': attempt, 'data.customer.external_id': id }),
	),
	jerasoft: [1, 1, 2].map((id) => body('jerasoft', 'clients.update', { 'event.object_id': id })),
};

function deliveries(n8n) {
	const triggers = {};
	let billaBear;
	let crashed;

	test.each(Object.keys(SENDINGS))(
		"%s's repeat is still dropped, and a new event is not",
		async (id) => {
			await waitFor('the webhook', async () => (await triggers[id].post('')).status === 400);
			for (const sent of SENDINGS[id].slice(1)) await triggers[id].post(sent);
			const executions = await triggers[id].executions(3);
			expect(executions.map((execution) => itemsOf(execution, TRIGGER).length)).toEqual([1, 0, 1]);
		},
	);

	test('a delivery that crashed before it can be retried', async () => {
		const [{ id, status }] = await crashed.executions(1);
		expect(status).toBe('crashed');
		expect(itemsOf(await n8n.api.retryExecution(id), TRIGGER)).toMatchObject([
			{ type: 'payment.received', amount: { decimal: '7900', currency: 'JPY' }, warnings: [] },
		]);
	});

	return {
		async underRelease() {
			for (const [id, [first]] of Object.entries(SENDINGS)) {
				triggers[id] = await triggerFor(n8n, id);
				await triggers[id].post(first);
				await triggers[id].items(1);
			}
			billaBear = await startBillaBear();
			crashed = await triggerFor(n8n, 'billabear', {
				parameters: { options: { lookUp: true } },
				credential: billaBear.credential,
			});
		},
		async startCrashing() {
			billaBear.override = () => SILENCE;
			await crashed.post(body('billabear', 'payment_received'));
			await waitFor('the look-up', () => billaBear.requests.length > 0);
		},
		whileDown: () => billaBear.recover(),
		close: () => billaBear?.close(),
	};
}

module.exports = { deliveries };

// The shortest proof that the packed pack works in a real n8n. `npm run test:n8n` has the rest.
const { body } = require('../../dev/bodies');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { pollerIn } = require('../support/n8n-polls');
const { PRODUCTS } = require('../support/polled-products');
const { outcomesOf, refundWorkflow, rowsFor } = require('../support/refund-workflow');
const { triggerFor, useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const n8n = useN8n();
const bear = useStandIn(() => startBillaBear({ empty: true }));

test('a webhook gives its item, and its repeat gives none', async () => {
	const trigger = await triggerFor(n8n, 'billabear', { credential: { currency: 'EUR' } });
	const sent = body('billabear', 'payment_received');
	for (const copy of [sent, sent]) expect((await trigger.post(copy)).status).toBe(200);
	expect(await trigger.items(2)).toMatchObject([
		{ type: 'payment.received', amount: { decimal: '79.00', currency: 'EUR' } },
	]);
});

test.each(PRODUCTS)(
	'a poll of $label gives a new payment, and not the old one',
	async (product) => {
		const poller = await pollerIn(n8n, product);
		await poller.expectEachOnce().finally(poller.end);
	},
);

test('a refund is made once, although two executions ask for it under one Write Key', async () => {
	const payment = bear().addPayment();
	const parameters = { options: { writeKey: 'ticket-7' } };
	const flow = await refundWorkflow(n8n, bear(), { parameters });
	expect(outcomesOf(await flow.run(rowsFor([payment], '12.50')))).toEqual(['written']);
	expect(outcomesOf(await flow.run(rowsFor([payment], '12.50')))).toEqual(['repeat']);
	expect(payment.refunded).toBe(1250);
});

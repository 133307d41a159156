const { describeContract } = require('../support/installation');
const { billabear, setUp } = require('./product');

describeContract(billabear, (installation) => {
	const { item, node, writeTest } = installation;
	const { plan, subscriber, listOf, paidBy } = setUp(installation);

	writeTest('Refund gives back a part, and then the rest', async () => {
		const { customerId, price } = await subscriber();
		const [{ id: paymentId }] = await listOf('payment', customerId);
		const { details } = await item('payment.refund', { paymentId, amount: 1 });
		expect([details.status, Number(details.refundable)]).toEqual([
			'partially_refunded',
			expect.closeTo(price.decimal - 1),
		]);
		const rest = (await item('payment.refund', { paymentId, refundAll: true })).details;
		expect([rest.refunded, Number(rest.refundable)]).toEqual([details.refundable, 0]);
	});

	writeTest('Charge takes an open invoice once', async () => {
		const { customerId, price } = await subscriber('contract_basic', { billingType: 'invoice' });
		const [{ id: invoiceId, details }] = await listOf('invoice', customerId);
		expect([details.paid, await paidBy(customerId)]).toEqual([false, []]);
		for (const outcome of ['written', 'unchanged']) {
			expect((await item('invoice.charge', { customerId, invoiceId })).details).toMatchObject({
				paid: true,
				outcome,
			});
		}
		expect(await paidBy(customerId)).toEqual([price.decimal]);
	});

	writeTest('Download gives the invoice as a PDF', async () => {
		const { customerId } = await subscriber();
		const [{ id: invoiceId }] = await listOf('invoice', customerId);
		const [{ binary }] = await node('invoice.download', { customerId, invoiceId })
			.execution()
			.execute();
		expect(Buffer.from(binary.data.data, 'base64').toString('latin1', 0, 5)).toBe('%PDF-');
	});

	writeTest('a checkout has a link', async () => {
		const { id: planId, price } = await plan('contract_basic');
		expect(await item('checkout.create', { planId })).toMatchObject({
			details: { payLink: expect.stringContaining('/checkout/'), firstPayment: price.decimal },
			raw: { total: expect.any(Number) },
		});
	});
});

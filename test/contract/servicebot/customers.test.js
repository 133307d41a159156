const { byEmail } = require('../../support/action-host');
const { describeContract, newEmail } = require('../support/installation');
const { servicebot } = require('./product');
const { setupOf } = require('./setup');

describeContract(servicebot, (installation) => {
	const { item, items, writeTest } = installation;
	const { addOrder, invoicesOf } = setupOf(installation);

	test('Get Many lists no admin', async () => {
		const customers = await items('customer.getAll', { returnAll: true });
		expect(customers.map(({ details }) => details.role)).not.toContain('admin');
	});

	writeTest('Invite makes a customer, whom Get and Get Many find in any letter case', async () => {
		const email = newEmail();
		const { id, details } = await item('customer.invite', { email });
		expect(details).toMatchObject({ outcome: 'written', status: 'invited' });
		const capitals = email.toUpperCase();
		expect((await item('customer.get', { customerId: byEmail(capitals) })).id).toBe(id);
		expect(await items('customer.getAll', { filters: { email: capitals } })).toMatchObject([
			{ id },
		]);
	});

	writeTest('Update changes the phone, and leaves the name and the email', async () => {
		const { customerId, email } = await addOrder();
		await item('customer.update', { customerId, updateFields: { phone: '+1 555 0100' } });
		expect(await item('customer.get', { customerId })).toMatchObject({
			customer: { name: 'Contract Test', email },
			details: { phone: '+1 555 0100' },
		});
	});

	writeTest('Suspend ends the subscriptions, and Unsuspend brings none back', async () => {
		const { customerId, subscriptionId } = await addOrder();
		const options = { allowCancellations: true };
		const suspended = await item('customer.suspend', { customerId, options });
		expect(suspended.details).toMatchObject({ outcome: 'written', status: 'suspended' });
		const unsuspended = await item('customer.unsuspend', { customerId });
		expect(unsuspended.details).toMatchObject({ outcome: 'written', status: 'active' });
		const { subscription } = await item('subscription.get', { subscriptionId });
		expect(subscription.status).toBe('cancelled');
	});

	writeTest('Get Overview tells what a new customer pays', async () => {
		const order = await addOrder();
		await invoicesOf(order, 1);
		expect(await item('customer.getOverview', { customerId: order.customerId })).toMatchObject({
			amount: { decimal: '49.00', currency: 'USD' },
			details: { standing: 'paying', totalPaid: '49.00', plans: order.planName },
		});
	});
});

const { byEmail } = require('../../support/action-host');
const { describeContract, newEmail } = require('../support/installation');
const { billabear } = require('./product');

describeContract(billabear, ({ item, writeTest }) => {
	writeTest('Create makes a customer once, whom Get finds by email', async () => {
		const email = newEmail();
		const { id, details } = await item('customer.create', { email });
		expect(details.outcome).toBe('written');
		expect(await item('customer.create', { email })).toMatchObject({
			id,
			details: { outcome: 'unchanged' },
		});
		expect((await item('customer.get', { customerId: byEmail(email) })).id).toBe(id);
	});

	writeTest('Update leaves the other fields as they were', async () => {
		const additionalFields = { name: 'Contract Customer', city: 'Lisbon' };
		const { id } = await item('customer.create', { email: newEmail(), additionalFields });
		await item('customer.update', {
			customerId: id,
			updateFields: { reference: 'K-7', type: 'individual' },
		});
		expect(await item('customer.get', { customerId: id })).toMatchObject({
			customer: { name: 'Contract Customer', reference: 'K-7' },
			raw: { address: { city: 'Lisbon' } },
		});
	});

	writeTest('Disable and Enable switch the customer', async () => {
		const { id: customerId } = await item('customer.create', { email: newEmail() });
		expect((await item('customer.disable', { customerId })).details.disabled).toBe(true);
		expect((await item('customer.enable', { customerId })).details.disabled).toBe(false);
	});
});

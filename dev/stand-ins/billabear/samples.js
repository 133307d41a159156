/**
 * The records that the bodies of dev/bodies.js name. Some values differ from the bodies on purpose, so that
 * a test can tell what came with the event from what was looked up.
 */
function addSamples(bear) {
	const customer = bear.addCustomer({
		id: '7c1e5b90-42d6-4f38-a1b7-93e0c6d84f25',
		name: 'Inês Duarte',
		email: 'changed@example.com',
		reference: 'crm-88',
	});
	const payment = bear.addPayment({
		id: '52f8c6a1-d907-4e4b-b3c5-7a16e80d29f4',
		customer,
		amount: 1,
		currency: 'JPY',
		created_at: '2026-06-18T11:30:00+02:00',
	});
	const plan = bear.addPlan({ id: 'plan-1', name: 'Studio' });
	const subscription = bear.addSubscription({
		id: 'e4a09d37-6b15-48c2-8f7e-20b5d1c9a683',
		customer,
		plan,
		status: 'overdue_payment_open',
		valid_until: '2026-07-18T09:30:00+00:00',
	});
	return { customer, payment, plan, subscription };
}

module.exports = { addSamples };

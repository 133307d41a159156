/** The records that the bodies of dev/bodies.js name, and an endpoint that belongs to somebody else. */
function addSamples(bot) {
	bot.endpoints.push({
		id: 1,
		endpoint_url: 'https://other.example.com/hook',
		async_lifecycle: true,
	});
	const customer = bot.addCustomer({
		id: 64,
		email: 'jonas.weber@example.com',
		name: 'Jonas Weber',
		customer_id: 'cus_Example64',
	});
	const plan = bot.addPlan({ id: 5, name: 'Managed Wiki', amount: 2400 });
	const subscription = bot.addSubscription({
		id: 128,
		customer,
		plan,
		subscription_id: 'sub_Example128',
		subscribed_at: 1777889553,
	});
	return { customer, plan, subscription };
}

module.exports = { addSamples };

const { post } = require('../post');

const customerOf = ({ id, email, brand, status }) => ({
	id,
	email,
	brand,
	is_disabled: status === 'disabled',
});

function bodyOf(type, record) {
	if (type.startsWith('customer_')) return { type, customer: customerOf(record) };
	const { id, amount, plan_name, status } = record;
	const customer = record.customer && customerOf(record.customer);
	return type === 'payment_received'
		? { type, id, customer, amount }
		: { type, subscription: { id, plan_name, status }, customer };
}

/** As PHP writes JSON: slashes and everything beyond ASCII are escaped. */
const encode = (body) =>
	JSON.stringify(body)
		.replaceAll('/', '\\/')
		.replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Every endpoint gets every event, in turn and once, without a Content-Type or a signature. */
function createWebhooks() {
	const endpoints = [];
	const deliveries = [];
	let queue = Promise.resolve();

	function deliver(body) {
		for (const url of endpoints) {
			queue = queue.then(async () => {
				const status = await post(url, encode(body), { 'user-agent': 'GuzzleHttp/7' });
				deliveries.push({ url, body, status });
			});
		}
		return queue;
	}

	const announce = (type, record) => deliver(bodyOf(type, record));
	return { endpoints, deliveries, deliver, announce, delivered: () => queue };
}

module.exports = { createWebhooks };

const { body } = require('../bodies');
const { serve } = require('./server');

const API_KEY = 'example-api-key';
const { id: paymentId, customer } = body('billabear', 'payment_received');
const { subscription } = body('billabear', 'subscription_created');

/** BillaBear's REST API, knowing the records of the pack's samples. */
async function startBillaBear() {
	const records = {
		customer: {
			id: customer.id,
			name: 'Inês Duarte',
			email: 'changed@example.com',
			reference: 'crm-88',
		},
		payments: [
			{ id: paymentId, amount: 1, currency: 'JPY', created_at: '2026-06-18T11:30:00+02:00' },
		],
		subscription: {
			id: subscription.id,
			status: 'overdue_payment_open',
			valid_until: '2026-07-18T09:30:00+00:00',
			plan: { id: 'plan-1', name: 'Studio' },
			price: { amount: 7900, currency: 'EUR', schedule: 'month' },
		},
	};

	function page(query) {
		const limit = Number(query.get('limit') ?? 10);
		if (limit > 100) return { status: 413, body: { reason: 'limit is above 100' } };
		const from = records.payments.findIndex(({ id }) => id === query.get('last_key')) + 1;
		const data = records.payments.slice(from, from + limit);
		return {
			body: {
				data,
				has_more: from + limit < records.payments.length,
				last_key: data.at(-1)?.id ?? null,
			},
		};
	}

	const standIn = await serve(({ path, query, headers }) => {
		if (headers['x-api-key'] !== API_KEY) return { status: 401, body: [] };
		const routes = {
			'/api/v1/product': { body: { data: [], has_more: false, last_key: null } },
			[`/api/v1/customer/${customer.id}`]: { body: records.customer },
			[`/api/v1/customer/${customer.id}/payment`]: page(query),
			[`/api/v1/subscription/${subscription.id}`]: { body: records.subscription },
		};
		return routes[path] ?? { status: 404, body: [] };
	});
	return Object.assign(standIn, { records, credential: { baseUrl: standIn.url, apiKey: API_KEY } });
}

module.exports = { startBillaBear };

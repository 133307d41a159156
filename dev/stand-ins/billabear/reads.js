const { refuse } = require('../routing');
const { SERVER_ERROR } = require('../server');
const { isActive } = require('./business');
const { UUID, find } = require('./checks');

function paging(query, sizeName = 'limit') {
	const size = Number.parseInt(query.get(sizeName) ?? '10', 10) || 0;
	if (size < 1) refuse({ status: 400, body: { reason: `${sizeName} is below 1` } });
	if (size > 100) refuse({ status: 413, body: { reason: `${sizeName} is above 100` } });
	const key = query.get('last_key') ?? '';
	if (key && !UUID.test(key)) refuse(SERVER_ERROR);
	return { size, key: key.toLowerCase() };
}

function listOf(found, size, shape) {
	const data = found.slice(0, size).map(shape);
	return { data, has_more: found.length > size, last_key: data.at(-1)?.id };
}

function page(query, table, shape, accepts, sizeName) {
	const { size, key } = paging(query, sizeName);
	return { body: listOf(table.after(key, size + 1, accepts), size, shape) };
}

const unpaged = (data, status) => ({ status, body: { data, has_more: false } });

/** Text filters are substrings, and mind the letter case. */
const customerFilter = (query) => (customer) =>
	['email', 'reference', 'external_reference', 'company_name'].every(
		(name) =>
			!query.get(name) || (customer[name] ?? customer.address[name])?.includes(query.get(name)),
	) && [null, customer.address.country].includes(query.get('country'));

const subscriptionFilter = (query) => (subscription) =>
	[null, subscription.status].includes(query.get('status')) &&
	[null, subscription.customer.id].includes(query.get('customer'));

const pdf = (name) => ({
	headers: {
		'content-type': 'application/pdf',
		'content-disposition': `attachment; filename=${name}.pdf`,
	},
	body: Buffer.from(`%PDF-1.4\n%\xe2\xe3\xcf\xd3\n% ${name}\n%%EOF\n`, 'latin1'),
});

function readRoutes({ records, shapes, isMain, site }) {
	const { customers, plans, prices, subscriptions, payments, refunds, invoices } = records;
	const customerOf = (id) => find(customers, id);

	/** Plans alone are sorted downwards. */
	function planPage({ query }) {
		const { size, key } = paging(query);
		const found = plans.all().filter(({ id }) => !key || id < key);
		const list = listOf(found.reverse(), size, shapes.plan);
		return { body: { ...list, first_key: list.data[0]?.id } };
	}

	function productPage({ query }) {
		const { size, key } = paging(query);
		const products = plans.all().map(({ product }) => product);
		const found = products.filter(
			({ id, name }) => id > key && name.includes(query.get('name') ?? ''),
		);
		return {
			body: listOf(
				found.sort((a, b) => (a.id < b.id ? -1 : 1)),
				size,
				shapes.product,
			),
		};
	}

	const CARD = { name: null, default: true, brand: 'visa', last_four: '4242' };
	const cardsOf = ({ id, card }) =>
		card === null
			? []
			: [
					{
						id,
						...CARD,
						expiry_month: '4',
						expiry_year: '2029',
						created_at: '2026-05-18T09:40:52+00:00',
					},
				];

	return {
		'GET /customer': ({ query }) => page(query, customers, shapes.customer, customerFilter(query)),
		'GET /customer/:id': (_, id) => ({ body: shapes.customer(customerOf(id)) }),
		'GET /customer/:id/payment': ({ query }, id) => {
			const customer = customerOf(id);
			return page(query, payments, shapes.payment, (each) => each.customer === customer);
		},
		'GET /customer/:id/refund': ({ query }, id) => {
			const customer = customerOf(id);
			return page(query, refunds, shapes.refund, (each) => each.payment.customer === customer);
		},
		'GET /customer/:id/subscription': (_, id) =>
			unpaged(customerOf(id).owns.subscriptions.map(shapes.subscription)),
		'GET /customer/:id/subscription/active': (_, id) =>
			unpaged(customerOf(id).owns.subscriptions.filter(isActive).map(shapes.subscription)),
		'GET /customer/:id/invoices': (_, id) =>
			unpaged(customerOf(id).owns.invoices.map(shapes.invoice)),
		'GET /customer/:id/payment-methods': (_, id) => unpaged(cardsOf(customerOf(id)), 202),
		...(isMain && {
			'GET /customer/:id/manage-link': (_, id) => {
				const token = customerOf(id).id.replaceAll('-', '').repeat(2);
				return { body: { token, url: `${site}/portal/customer/${token}` } };
			},
		}),
		'GET /subscription': ({ query }) =>
			page(query, subscriptions, shapes.subscription, subscriptionFilter(query), 'per_page'),
		'GET /subscription/plans': planPage,
		'GET /subscription/:id': (_, id) => ({ body: shapes.subscription(find(subscriptions, id)) }),
		'GET /payment': ({ query }) => page(query, payments, shapes.payment),
		'GET /refund': ({ query }) => page(query, refunds, shapes.refund),
		'GET /refund/:id': (_, id) => ({ body: shapes.refund(find(refunds, id)) }),
		'GET /product': productPage,
		// Whichever product is named, the prices of all are listed.
		'GET /product/:id/price': ({ query }) => page(query, prices, shapes.price),
		'GET /invoice/:id/download': (_, id) => {
			const { number, customer } = find(invoices, id);
			// BillaBear finds no formatter under the names that it lets a customer have.
			const formats = isMain ? [null, 'pdf'] : [null];
			return formats.includes(customer.invoice_format) ? pdf(`invoice-${number}`) : SERVER_ERROR;
		},
	};
}

module.exports = { readRoutes };

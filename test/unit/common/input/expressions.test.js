// The readers behind n8n's own expressions, on the way to a product.
const { useBillaBear } = require('../../../support/billabear-actions');
const { host } = require('../../../support/host');
const { body } = require('../../../../dev/bodies');

const { bear, node } = useBillaBear();
const byReference = (value) => ({ __rl: true, mode: 'reference', value });

describe('a Write Key', () => {
	const disable = (writeKey) =>
		node('customer.disable', { customerId: bear().addCustomer().id, options: { writeKey } });

	test.each([
		['=ticket-{{ $json.ticket }}', {}],
		['={{ $json.shop }}-{{ $json.ticket }}-refund', { shop: 7, ticket: null }],
		['=T{{ $json.ticket }}', { ticket: ' ' }],
		["={{ 'ticket' + $json.ticket }}", {}],
		["={{ $json.shop + '/' + $json['Ticket No'].trim() }}", { shop: 7, 'Ticket No': '' }],
		['={{ `7-${$json.row.ticket}` }}', { row: { ticket: '' } }],
		['=ticket-{{ $json.ticket }}', { ticket: { id: 1 } }],
		['={{ $json.key }}', { key: 'ticket-' }],
	])('%s is refused for %j, before any request', async (writeKey, json) => {
		await expect(disable(writeKey).item(json)).rejects.toThrow(/^Write Key has a missing part/);
		expect(bear().requests).toEqual([]);
	});

	test.each([
		['=ticket-{{ $json.ticket }}', { ticket: 0 }],
		["={{ 'ticket-' + ($json.ticket ?? $json.order) }}", { order: 5 }],
		['={{ $json.key }}', { key: 'V1StGXR8_Z5jdHi6B-' }],
		['={{ $json.key }}', { key: 'annulled-4' }],
		['once-', {}],
	])('%s is whole for %j', async (writeKey, json) => {
		expect((await disable(writeKey).item(json)).details.outcome).toBe('written');
	});
});

test('an Event ID with a missing part records no usage', async () => {
	const parameters = {
		subscriptionId: bear().addSubscription().id,
		metric: 'api_calls',
		additionalFields: { eventId: '=usage-{{ $json.line }}' },
	};
	await expect(node('usage.create', parameters).item()).rejects.toThrow(/^Event ID has a missing/);
	expect(bear().requests).toEqual([]);
});

describe('an update whose Name is joined from two fields', () => {
	async function nameAfter(json) {
		const customer = bear().addCustomer({ name: 'Maria Keller' });
		const updateFields = {
			name: "={{ $json.first + ' ' + $json.last }}",
			email: '={{ $json.email }}',
			type: '={{ "Business " }}',
		};
		const item = await node('customer.update', { customerId: customer.id, updateFields }).item(
			json,
		);
		return item.customer.name;
	}

	test.each([{}, { first: null, last: null }])('keeps the name for %j', async (json) => {
		expect(await nameAfter(json)).toBe('Maria Keller');
	});

	test('is refused where one is missing', async () => {
		await expect(nameAfter({ first: 'Maria' })).rejects.toThrow(/^Name has a missing part/);
	});

	test('takes someone who is called Null', async () => {
		expect(await nameAfter({ first: 'Chris', last: 'Null' })).toBe('Chris Null');
	});
});

test.each([
	['={{ $now.minus(7, "days") }}', {}],
	['={{ $json.since }}', { since: new Date(Date.now() - 7 * 86_400_000) }],
	['={{ new Date(Date.now() - 7 * 86400000) }}', {}],
])('From takes %s', async (from, json) => {
	const customer = bear().addCustomer();
	const [, recent] = [8, 6].map((days) =>
		bear().addPayment({
			customer,
			created_at: new Date(Date.now() - days * 86_400_000).toISOString(),
		}),
	);
	expect((await node('payment.getAll', { filters: { from } }).item(json)).id).toBe(recent.id);
});

test('a customer is found by the whole of their reference', async () => {
	const [, wanted] = ['crm-10', 'crm-1', 'CRM-1'].map((reference) =>
		bear().addCustomer({ reference }),
	);
	const get = (value) => node('customer.get', { customerId: byReference(value) }).item();
	expect((await get(' crm-1\u200b')).id).toBe(wanted.id);
	await expect(get('crm')).rejects.toThrow(/No customer has the reference/);
	bear().addCustomer({ reference: 'crm-1' });
	await expect(get('crm-1')).rejects.toThrow(/2 customers have the reference/);
	expect((await get('n8n-sample-reference')).id).toBe('n8n-sample-customer');
});

test("a trigger's switch is on for an expression that gives TRUE", async () => {
	const trigger = host('billaBearTrigger', { options: { maskPersonalData: '={{ "TRUE" }}' } });
	const item = await trigger.item(body('billabear', 'customer_created'));
	expect(item.customer.email).toBe('[masked]');
});

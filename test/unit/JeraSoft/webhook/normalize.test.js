const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const itemOf = (event, changes) => host('jeraSoftTrigger').item(body('jerasoft', event, changes));

test.each([
	['clients.balance_zero', {}, '214'],
	['clients.accounts.create', {}, '214'],
	['clients.accounts.update', { 'data.clients_id': undefined }, null],
	['clients.accounts.delete', {}, null],
	['clients.subscriptions.renew', {}, '214'],
	['accounting.payments.create', { 'data.clients_id': undefined }, null],
	['accounting.payments.delete', {}, null],
	['importd.process_success', {}, null],
])('the client of %s with %j is %s', async (event, changes, id) => {
	expect((await itemOf(event, changes)).customer.id).toBe(id);
});

test("an account's name is not the client's", async () => {
	expect(await itemOf('clients.accounts.create')).toMatchObject({
		customer: { name: null },
		details: { accountId: '587', accountName: 'Harbour trunk 1' },
	});
});

test.each([
	['create', { 'data.status': 'pending' }, 'payment.pending', 250],
	['create', { 'data.amount': -250 }, 'payment.reversed', -250],
	['update', { 'data.amount': -250 }, 'payment.updated', -250],
	['delete', {}, 'payment.deleted', null],
])('a payment %s with %j is %s', async (action, changes, type, value) => {
	expect(await itemOf(`accounting.payments.${action}`, changes)).toMatchObject({
		type,
		amount: { value, currency: null },
	});
});

test('the time of the event is not the booking date, and offsets count', async () => {
	expect(
		await itemOf('accounting.charges.create', {
			'event.dt': '2026-06-18T01:00:00.999999+03:00',
			'data.c_dt': '2026-06-01 00:00:00+0300',
		}),
	).toMatchObject({
		occurredAt: '2026-06-17T22:00:00.999Z',
		details: { bookedAt: '2026-05-31T21:00:00.000Z', transactionId: '48112' },
	});
});

test.each([
	['assign', {}, null],
	['assign', { 'data.condition': 'activated', 'data.status': 'pending' }, 'pending'],
	['assign', { 'data.condition': 'new' }, 'pending'],
	['activate', {}, 'active'],
	['activate', { 'data.status': 'pending' }, 'pending'],
	['deactivate', {}, 'cancelled'],
	['renew', {}, 'active'],
	['renew', { 'data.status': 'archive' }, 'cancelled'],
	['close', { 'data.status': 'active' }, 'cancelled'],
	['close', { 'data.stop_dt': null }, 'cancelled'],
])('a subscription after %s with %j is %s', async (action, changes, status) => {
	expect((await itemOf(`clients.subscriptions.${action}`, changes)).subscription).toMatchObject({
		id: '906',
		planId: '31',
		status,
	});
});

test("a close for a later date is scheduled, on the day that JeraSoft's clock shows", async () => {
	const changes = {
		'event.dt': '2000-01-01T00:00:00+00:00',
		'data.stop_dt': '2000-02-01T00:00:00+02:00',
	};
	expect(await itemOf('clients.subscriptions.close', changes)).toMatchObject({
		type: 'subscription.cancellation_scheduled',
		summary: 'Subscription 906 to package 31 set to end on 2000-02-01 for client 214',
		subscription: { status: 'cancelling', cancelsAt: '2000-01-31T22:00:00.000Z' },
	});
});

test.each([
	['clients.subscriptions.activate', { 'data.status': 'pending' }, /is not running yet$/],
	['accounting.charges.create', { 'data.status': 'pending' }, /awaits approval$/],
	['accounting.payments.create', { 'data.amount': -250 }, /a reversal or a payout$/],
	['email_rates_manager.import', {}, /not imported$/],
])('the summary of %s with %j claims no more than is known', async (event, changes, words) => {
	expect((await itemOf(event, changes)).summary).toMatch(words);
});

test('a negative payment warns that it can be a payout', async () => {
	const { warnings } = await itemOf('accounting.payments.create', { 'data.amount': -250 });
	expect(warnings).toContainEqual(expect.stringContaining('payout to a vendor'));
});

test('custom fields and import statistics are in details', async () => {
	expect((await itemOf('clients.custom_fields.update')).details).toEqual({
		customFields: { segment: 'wholesale', contract: 'HT-2026-04' },
	});
	expect((await itemOf('importd.process_success')).details).toMatchObject({
		importId: '733',
		rateTableId: '18',
		rateTable: 'Wholesale Europe',
		files: ['july-rates.csv'],
		statistics: { successful: 2477, errors: 3 },
	});
});

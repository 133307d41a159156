const { readList, scanList } = require('../../../../dist/nodes/BillaBear/api/paging');
const { cutAt, cutsFor, WHOLE } = require('../../../../dist/nodes/BillaBear/api/ranges');
const { nodeTransport } = require('../../../../dist/nodes/common/api/transport');
const { startBillaBear } = require('../../../../dev/stand-ins/billabear');
const { HTML, SERVER_ERROR } = require('../../../../dev/stand-ins/server');
const { useStandIn } = require('../../../support/use-stand-in');

const bear = useStandIn(() => startBillaBear({ empty: true }));

async function httpRequest({ url, headers }) {
	const reply = await fetch(url, { headers });
	return { statusCode: reply.status, headers: {}, body: reply.body };
}

// Counted here, since a busy server may answer one request before it gets to see the next.
let [underWay, peak] = [0, 0];
beforeEach(() => void (peak = 0));

function access() {
	const transport = nodeTransport({ httpRequest });
	function send(...request) {
		peak = Math.max(peak, ++underWay);
		return transport.send(...request).finally(() => underWay--);
	}
	return { credential: bear().credential, transport: { ...transport, send } };
}

const read = (reading, path = '/customer') => readList(access(), path, reading);
const idsOf = ({ records }) => records.map((record) => record.id('id'));
const soundIds = () =>
	bear()
		.records.customers.all()
		.flatMap(({ id, email }) => (email ? [id] : []));

function addCustomers(count) {
	for (let index = 0; index < count; index++) bear().addCustomer();
	return bear().records.customers.all();
}

const allowed = (count) => Math.floor(Math.max(1, Math.ceil(count / 100)) * 1.1);

test.each([0, 1, 100, 101, 450, 900, 1000, 1900, 2000, 4100])(
	'%i records are read whole and in order, with at most a tenth more requests',
	async (count) => {
		addCustomers(count);
		const list = await read();
		expect(idsOf(list)).toEqual(soundIds());
		expect(list).toMatchObject({ rest: [], spoiled: [] });
		expect(bear().requests.length).toBeLessThanOrEqual(allowed(count));
	},
);

test('a long list is read in four lanes', async () => {
	addCustomers(5000);
	await read();
	expect(peak).toBe(4);
});

test('a reader who is waited for may have more lanes', async () => {
	addCustomers(2000);
	expect(idsOf(await read({ lanes: 6 }))).toEqual(soundIds());
	expect(peak).toBe(6);
});

test.each([950, 1000, 1999, 2000, 2060, 2400])(
	'a known list of %i records keeps to that after it has grown',
	async (count) => {
		const known = addCustomers(count).map(({ id }) => id);
		addCustomers(12);
		const ranges = cutAt(WHOLE, cutsFor(known));
		expect(ranges).toHaveLength(count > 1900 ? 4 : 3);
		expect(idsOf(await read({ ranges }))).toEqual(soundIds());
		expect(bear().requests.length).toBeLessThanOrEqual(allowed(count + 12));
	},
);

test('a limit ends the reading, and counts what the filter accepts', async () => {
	addCustomers(5000);
	expect(idsOf(await read({ limit: 150 }))).toEqual(soundIds().slice(0, 150));
	expect(bear().requests.map(({ query }) => query.get('limit'))).toEqual(['100', '50']);

	const accept = (record) => record.text('email').endsWith('0@example.com');
	const { records } = await read({ limit: 25, accept });
	expect(records.filter(accept)).toHaveLength(25);
	expect(bear().requests.length).toBeLessThan(8);
});

test('a reading that is out of time goes on where it stopped', async () => {
	addCustomers(4000);
	const ids = [];
	for (let ranges; ranges?.length !== 0; ) {
		const list = await read({ deadline: 0, ranges });
		expect(list.records.length).toBeLessThanOrEqual(100);
		ids.push(...idsOf(list));
		ranges = list.rest;
	}
	expect(ids.sort()).toEqual(soundIds());
});

test('subscriptions and plans are paged in their own ways', async () => {
	for (let index = 0; index < 130; index++) bear().addSubscription({ plan: bear().addPlan() });
	const all = (table) => table.all().map(({ id }) => id);
	const { subscriptions, plans } = bear().records;
	expect(idsOf(await read({}, '/subscription'))).toEqual(all(subscriptions));
	expect(idsOf(await read({}, '/subscription/plans'))).toEqual(all(plans).reverse());
	expect(bear().requests).toHaveLength(4);
});

test.each([
	[3, [0]],
	[3, [2]],
	[300, [0, 99, 100, 299]],
	[300, [41, 42, 43]],
	[300, [150, 152]],
	[4500, [7, 1200, 3000, 4499]],
])('of %i records, only the spoiled ones at %j are left out', async (count, positions) => {
	const customers = addCustomers(count);
	for (const position of positions) customers[position].email = null;
	const list = await read();
	expect(idsOf(list)).toEqual(soundIds());
	expect(list.spoiled.length).toBeGreaterThan(0);
	for (const { after, upTo } of list.spoiled) {
		const within = customers.filter(({ id }) => id > after && id <= upTo);
		expect(within.map(({ email }) => email)).toEqual([null]);
	}
});

test('a spoiled record that is known is not searched for again', async () => {
	addCustomers(300)[120].email = null;
	const { spoiled } = await read();
	bear().resetCounts();
	expect(idsOf(await read({ spoiled }))).toEqual(soundIds());
	expect(bear().requests.length).toBeLessThan(15);
});

test.each([
	['every request', () => true],
	['every record', ({ query }) => !query.get('last_key')?.startsWith('ffff')],
	['half of the list', ({ query }) => /^[7-e]/.test(query.get('last_key') ?? '')],
])('a 500 for %s is an outage', async (_, fails) => {
	addCustomers(800);
	bear().override = (request) => (fails(request) ? SERVER_ERROR : undefined);
	await expect(read()).rejects.toThrow('error (500)');
});

test.each([1, 2, 3, 5, 9, 14])('a run of %i errors that passes loses nothing', async (times) => {
	addCustomers(300);
	const fail = () => bear().fail({ times });
	const list = await scanList(access(), '/customer', {
		accept: (_, id) => id !== soundIds()[99] || !fail(),
	});
	bear().recover();
	const rest = await read({ ranges: list.rest });
	expect([...idsOf(list), ...idsOf(rest)]).toEqual(soundIds());
	expect([...list.spoiled, ...rest.spoiled]).toEqual([]);
});

test.each([
	['a web page', HTML],
	['no list', { body: { data: {} } }],
	['a record without an id', { body: { data: [{}], has_more: false } }],
	['the same page for ever', { body: { data: [{ id: 'a' }], has_more: true } }],
])('%s is an error', async (_, reply) => {
	bear().override = () => reply;
	await expect(read()).rejects.toThrow(/BillaBear/);
});

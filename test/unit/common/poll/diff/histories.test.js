const { hash } = require('node:crypto');
const { HISTORIES } = require('../../../../support/histories');
const { published, times } = require('../../../../support/list-polls');
const { PRODUCTS } = require('../../../../support/polled-products');
const { DROP, HTML, SERVER_ERROR } = require('../../../../../dev/stand-ins/server');

const SEEDS = Number(process.env.HISTORY_SEEDS ?? 4);
const STEPS = 70;
const VERSIONS = { BillaBear: ['release', 'main'], Servicebot: ['0.9', '0.11'] };
const NONE_FITS = Symbol('no record fits');

function randomOf(seed) {
	let count = 0;
	const below = (limit) => parseInt(hash('sha256', `${seed}:${count++}`).slice(0, 8), 16) % limit;
	return { below, oneOf: (choices) => choices[below(choices.length)] };
}

async function play({ label, type }, api, seed) {
	const { happenings, disturbances, subjectOf, seed: seedRecords } = HISTORIES[label];
	const { below, oneOf } = randomOf(seed);
	times(3, () => seedRecords(api));
	const trigger = await published(type, api, ['*'], {}, { durable: seed % 4 === 3 });
	const expected = [];
	// A poll sees only the latest state, so a record changes once between two whole readings.
	const changed = new Set();

	function pick(table, fits = () => true) {
		const record = oneOf(table.all().filter((each) => fits(each) && !changed.has(each)));
		if (!record) throw NONE_FITS;
		changed.add(record);
		return record;
	}
	function happen() {
		try {
			const events = oneOf(happenings)(api, pick);
			expected.push(...events);
			for (const table of Object.values(api.records)) {
				const isMeant = (each) => events.some(([, id]) => id === (each.invoice_id ?? each.id));
				for (const record of table.all().filter(isMeant)) changed.add(record);
			}
		} catch (error) {
			if (error !== NONE_FITS) throw error;
		}
	}
	const poll = (how) =>
		trigger.poll(how).catch((error) => expect(error.name).toBe('NodeOperationError'));
	const attempts = [
		poll,
		poll,
		() => poll({ kill: true }),
		() => poll({ kill: 'beforeSave' }),
		() => trigger.flow.restart(),
		() => trigger.edit({ name: `Renamed ${below(1000)}` }),
		() => trigger.select(['*'], { maxItems: oneOf([1, 2, 1000]) }),
		async () => {
			trigger.flow.unpublish();
			await trigger.flow.publish();
		},
	];
	async function whileAway() {
		api.fail({
			reply: oneOf([SERVER_ERROR, HTML, DROP]),
			path: oneOf([undefined, /s$/, /t$/]),
			times: 1 + below(12),
		});
		await oneOf(attempts)();
		api.recover();
	}
	async function whileHalfWritten() {
		const finish = oneOf(disturbances)(api, (table) => oneOf(table.all()));
		await oneOf(attempts)();
		finish();
	}
	async function catchUp() {
		await trigger.poll();
		changed.clear();
	}

	const attempt = () => oneOf(attempts)();
	const steps = [happen, happen, happen, happen, attempt, whileAway, whileHalfWritten, catchUp];
	for (let step = 0; step < STEPS; step++) await oneOf(steps)();
	await trigger.select(['*'], {});
	await catchUp();
	return [trigger.items.map((item) => [item.type, subjectOf(item)]), expected, trigger.items];
}

describe.each(PRODUCTS)('$label', (product) => {
	test.each(times(SEEDS, (index) => index))(
		'in history %i of changes, failed reads, half-written rows, edits and kills, each change comes out once',
		async (seed) => {
			const api = await product.start({ version: VERSIONS[product.label][seed % 2], seed });
			const [given, expected, items] = await play(product, api, seed).finally(api.close);
			expect(expected.length).toBeGreaterThan(10);
			expect(given.map(String).sort()).toEqual(expected.map(String).sort());
			expect(items.filter(({ customer }) => customer.email === null)).toEqual([]);
		},
	);
});

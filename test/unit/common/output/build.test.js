const { EVENT_TYPES } = require('../../../../dist/nodes/common/item/types');
const schema = require('../../../../item.schema.json');
const { EVERYTHING, allEvents, body, providers } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { TYPES } = require('../../../support/types');

test('each provider has exactly the events of the contract', () => {
	const known = Object.fromEntries(
		providers.map(({ id, events }) => [id, [...events.keys()].sort()]),
	);
	const expected = Object.entries(TYPES).map(([id, types]) => [id, Object.keys(types).sort()]);
	expect(known).toMatchObject(Object.fromEntries(expected));
});

test.each(allEvents)(
	'%s %s has its shared type, and a sample without gaps',
	async (id, event, node) => {
		const item = await host(node, {
			...EVERYTHING,
			options: { ...EVERYTHING.options, currency: 'EUR' },
		}).item(body(id, event));
		expect(item).toMatchObject({ provider: id, type: TYPES[id][event] });
		expect(item.id).toMatch(new RegExp(`^${id}:`));
		expect(item.summary).not.toMatch(/null|undefined|object|NaN/);
		expect(item.warnings.join()).not.toMatch(/is missing|could not be read/);
	},
);

test.each(providers)(
	'$id gives each event a summary of its own',
	async ({ id, events, trigger }) => {
		const node = host(trigger, EVERYTHING);
		const summaries = new Set();
		for (const event of events.keys()) summaries.add((await node.item(body(id, event))).summary);
		expect(summaries.size).toBe(events.size);
	},
);

describe.each(providers)('$id', ({ id, headline, trigger }) => {
	test.each(['something_new', 'constructor', '__proto__', 'toString'])(
		'gives an unknown item for %s',
		async (name) => {
			const item = await host(trigger).item(
				JSON.stringify(body(id, headline)).replace(`"${headline}"`, `"${name}"`),
			);
			expect(item).toMatchObject({ type: 'unknown', event: name });
			expect(item.warnings).toContainEqual(expect.stringContaining('does not know this event'));
		},
	);
});

test('the schema lists the same types as the code', () => {
	expect(schema.properties.type.enum).toEqual(EVENT_TYPES);
});

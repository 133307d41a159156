// Sends a folder of request bodies, laid out as PROVIDER/EVENT.ORIGIN.json, through a real n8n.
// DELIVERIES names the folder. Without it, the pack's own samples are sent.
const fs = require('node:fs');
const path = require('node:path');
const { body, providers } = require('../../dev/bodies');
const { TYPES } = require('../support/types');
const { triggerFor, useN8n } = require('../support/use-n8n');

const FOLDER = process.env.DELIVERIES;
const n8n = useN8n();

/** A typo of BillaBear's docs taken literally: it has no `type`, and no release sends it. */
const NO_ENVELOPE = 'plan_created.docs-literal.json';

/** A provider's bodies, by the names of their files. */
function bodiesOf({ id, events }) {
	if (!FOLDER)
		return new Map([...events.keys()].map((name) => [`${name}.sample.json`, body(id, name)]));
	const folder = path.join(FOLDER, id);
	return new Map(
		fs.readdirSync(folder).map((file) => [file, fs.readFileSync(path.join(folder, file))]),
	);
}

test.each(providers)(
	"$id's bodies become items of their type, without their secrets",
	async ({ id, events }) => {
		const trigger = await triggerFor(n8n, id, {
			parameters: { options: { otherEvents: 'test', keepDuplicates: true } },
			credential: { currency: 'EUR' },
		});
		const bodies = bodiesOf({ id, events });
		const files = [...bodies.keys()];
		for (const file of files) {
			const { status } = await trigger.post(bodies.get(file));
			expect([file, status]).toEqual([file, file === NO_ENVELOPE ? 400 : 200]);
		}
		const expected = files
			.filter((file) => file !== NO_ENVELOPE)
			.map((file) => TYPES[id][file.replace(/\.\w+\.json$/, '')]);
		const items = await trigger.items(expected.length);
		expect(items.map(({ type }) => type)).toEqual(expected);
		expect(items.flatMap(({ warnings }) => warnings).join()).not.toMatch(
			/is missing|could not be read/,
		);
		for (const { summary, amount } of items) {
			expect(summary).not.toMatch(/null|undefined|minor unit/);
			if (amount.kind !== null) expect(summary).toContain(`${amount.decimal} ${amount.currency}`);
		}
		expect(JSON.stringify(items)).not.toMatch(/FAKE-|tok_FAKE|imap\.example|\/opt\/jerasoft/);
	},
);

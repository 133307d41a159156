// The pack's own work from bytes to item, without n8n.
const path = require('node:path');
const { body } = require('../../dev/bodies');
const { step } = require('../../dev/n8n');
const { bytesOf, toItem } = require('../../dev/pipeline');
const { providers } = require('../../dev/providers');
const { RELEASED, buildReleased } = require('../../dev/released');
const { ratio } = require('./statistics');

const ROUNDS = 9;
const OPTIONS = { currency: 'EUR' };

/** CPU time, which other work on the machine disturbs less than it does the clock. */
function time(work, count) {
	const started = process.cpuUsage();
	for (let done = 0; done < count; done++) work();
	const { user, system } = process.cpuUsage(started);
	return (user + system) / count;
}

/** The first round only warms up. */
function compare(label, [first, firstCount], [second, secondCount]) {
	const rounds = Array.from({ length: ROUNDS + 1 }, () => [
		time(first, firstCount),
		time(second, secondCount),
	]).slice(1);
	console.log(
		`  ${label.padEnd(38)}${ratio(
			rounds.map(([a]) => a),
			rounds.map(([, b]) => b),
		)}`,
	);
}

function withProperties(provider, count) {
	const sent = body(provider.id, 'post_property_change');
	const { references } = sent.event_data.instance;
	const properties = references.service_instance_properties;
	references.service_instance_properties = Array.from({ length: count }, (_, id) => ({
		...properties[id % properties.length],
		id,
		name: `field-${id}`,
	}));
	return bytesOf(sent);
}

/** Both builds take the same bytes in one process, in turns. */
async function besideFirstRelease() {
	const [commit] = RELEASED;
	const folder = await step(`Building ${commit}`, () => buildReleased(commit));
	const released = {
		...require(path.join(folder, 'scripts/pipeline')),
		...require(path.join(folder, 'scripts/providers')),
	};
	console.log(`\nFrom bytes to item, as a multiple of the time in ${commit}`);
	for (const provider of providers) {
		const earlier = released.providers.find(({ id }) => id === provider.id);
		if (!earlier) continue;
		const bytes = bytesOf(body(provider.id, provider.headline));
		compare(
			provider.label,
			[() => toItem(provider, bytes, OPTIONS), 10_000],
			[() => released.toItem(earlier, bytes, OPTIONS), 10_000],
		);
	}
}

async function pipeline() {
	await besideFirstRelease();

	console.log('\nFrom bytes to item, as a multiple of JSON.parse');
	for (const provider of providers) {
		const bytes = bytesOf(body(provider.id, provider.headline));
		const text = bytes.toString();
		compare(
			`${provider.label} (${bytes.length} bytes)`,
			[() => toItem(provider, bytes, OPTIONS), 10_000],
			[() => JSON.parse(text), 50_000],
		);
	}

	// The cost per byte rises once, at about 2 MB, where garbage collection takes over.
	console.log('\nTime for ten times the body');
	const servicebot = providers.find(({ id }) => id === 'servicebot');
	for (const count of [25, 250, 2_500]) {
		const [small, large] = [count, count * 10].map((size) => withProperties(servicebot, size));
		const label = [small, large]
			.map(({ length }) => `${Math.round(length / 1000)} kB`)
			.join(' to ');
		compare(
			label,
			[() => toItem(servicebot, large), 5_000 / count],
			[() => toItem(servicebot, small), 50_000 / count],
		);
	}
}

module.exports = { pipeline };

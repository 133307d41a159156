// Prints by how many bytes the heap grows over 100,000 deliveries, and what one body takes.
const { bytesOf, toItem } = require('../../../scripts/pipeline');
const { body, providers } = require('../bodies');

const samples = providers.flatMap((provider) =>
	[...provider.events.keys()].map((event) => [provider, JSON.stringify(provider.sample(event))]),
);

function heap() {
	global.gc();
	return process.memoryUsage().heapUsed;
}

function deliver(from, count) {
	for (let index = from; index < from + count; index++) {
		const [provider, text] = samples[index % samples.length];
		const unique = `{"key${index}":${index},${text.slice(1)}`;
		if (toItem(provider, Buffer.from(unique), { timezone: 'Europe/Paris' }).status)
			throw new Error(unique);
	}
}

const kept = [];

function heldBy(fields) {
	const entries = Array.from({ length: fields }, (_, index) => [`field${index}`, `value ${index}`]);
	const bytes = bytesOf(
		body('jerasoft', 'clients.custom_fields.update', { data: Object.fromEntries(entries) }),
	);
	const before = heap();
	kept.push(
		entries,
		toItem(
			providers.find(({ id }) => id === 'jerasoft'),
			bytes,
		),
	);
	return heap() - before;
}

deliver(0, 10_000);
const before = heap();
deliver(10_000, 100_000);
const growth = heap() - before;
console.log(JSON.stringify({ growth, small: heldBy(10_000), large: heldBy(100_000) }));

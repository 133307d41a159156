// Prints by how many bytes the heap grows over 100,000 deliveries, and what one body takes.
const { bytesOf, toItem } = require('../../../dev/pipeline');
const { body, providers } = require('../../../dev/bodies');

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

const servicebot = providers.find(({ id }) => id === 'servicebot');

/** All values are equally long, since V8 shares short strings between items. */
function withProperties(count) {
	const properties = Array.from({ length: count }, (_, id) => {
		const name = `field-${String(id).padStart(10, '0')}`;
		return { id, name, type: 'text', data: { value: `value of ${name}` } };
	});
	const path = 'event_data.instance.references.service_instance_properties';
	return bytesOf(body('servicebot', 'post_property_change', { [path]: properties }));
}

/** What five items of one body take, beyond a first one that pays for what they all share. */
function heldBy(bytes) {
	const items = [toItem(servicebot, bytes)];
	const before = heap();
	while (items.length < 6) items.push(toItem(servicebot, bytes));
	return (heap() - before) / (items.length - 1);
}

deliver(0, 10_000);
const before = heap();
deliver(10_000, 100_000);
const growth = heap() - before;
const [small, large] = [3_000, 30_000].map(withProperties).map(heldBy);
console.log(JSON.stringify({ growth, small, large }));

const { providers } = require('./providers');
const { withRealIds } = require('./real-ids');

const byId = Object.fromEntries(providers.map((provider) => [provider.id, provider]));

/**
 * The body of a real event: the provider's sample with real-looking ids, and with values set at
 * dotted paths. `undefined` removes one.
 */
function body(id, event, changes = {}) {
	const copy = withRealIds(id, byId[id].sample(event));
	for (const [path, value] of Object.entries(changes)) {
		const keys = path.split('.');
		keys.slice(0, -1).reduce((parent, key) => (parent[key] ??= {}), copy)[keys.at(-1)] = value;
	}
	return JSON.parse(JSON.stringify(copy));
}

/** Every event of every provider, as `[provider id, event, node name]`. */
const allEvents = providers.flatMap(({ id, events, trigger }) =>
	[...events.keys()].map((event) => [id, event, trigger]),
);

/** "All Events" leaves out Servicebot's ping. */
const EVERYTHING = { events: ['*'], options: { otherEvents: 'test' } };

const SECRET = 'example-secret-0123456789';

/** What differs between two deliveries of one event that has no identity. */
const stable = (item) => ({ ...item, id: undefined, receivedAt: undefined });

module.exports = { EVERYTHING, SECRET, allEvents, body, providers, stable };

// The pack's pure steps from bytes to an item, for what runs without n8n.
const { buildItem } = require('../dist/nodes/common/output/build');
const { accept } = require('../dist/nodes/common/webhook/accept');

const bytesOf = (body) => Buffer.from(JSON.stringify(body));

/** The item, or else the refusal with its `status`. `changes` are made to the delivery between. */
function toItem(provider, bytes, options = {}, changes = undefined) {
	const settings = { events: ['test'], allEvents: true, otherEvents: [], options };
	const delivery = accept(provider, bytes, { settings, credential: {} });
	if (delivery.status) return delivery;
	return buildItem(provider, changes ? { ...delivery, ...changes(delivery) } : delivery, options);
}

module.exports = { bytesOf, toItem };

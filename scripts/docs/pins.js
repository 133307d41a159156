// The sample items that the ready workflows have pinned.
const { buildItem } = require('../../dist/nodes/common/output/build');
const { bytesOf, toItem } = require('../../dev/pipeline');
const { providers } = require('../../dev/providers');

const RANDOM_ID = /^(\w+):[0-9a-f-]{36}$/;

function webhookSample(provider, chosen) {
	const event = chosen === '*' ? provider.headline : chosen;
	return toItem(provider, bytesOf(provider.sample(event)), { currency: 'EUR' }, ({ id }) => ({
		id: id.replace(RANDOM_ID, '$1:00000000-0000-4000-8000-000000000000'),
		receivedAt: '2026-06-18T09:41:08.120Z',
		sample: true,
	}));
}

function pollSample({ folder }, event) {
	const { poller } = require(`../../dist/nodes/${folder}/poll`);
	const [delivery] = poller.samples({ events: [event], otherEvents: [], options: {} });
	return buildItem(poller, { ...delivery, receivedAt: '2026-06-18T09:45:00.000Z' }, {});
}

/** Pins to each of the pack's triggers in a workflow the sample of its first event. */
function withPins(text) {
	const workflow = JSON.parse(text);
	const pinData = { ...workflow.pinData };
	for (const { name, type, parameters } of workflow.nodes) {
		const provider = providers.find(({ nodes }) =>
			nodes.some((node) => type.endsWith(`.${node.name}`)),
		);
		if (!provider || !type.endsWith('Trigger')) continue;
		const sample = /(?:Polling|Chain)Trigger$/.test(type) ? pollSample : webhookSample;
		pinData[name] = [{ json: sample(provider, parameters.events[0]) }];
	}
	return JSON.stringify({ ...workflow, pinData }, null, '\t');
}

module.exports = { withPins };

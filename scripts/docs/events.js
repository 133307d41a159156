// The catalogue of events, from the providers' event tables.
const { providers } = require('../../dev/providers');

function eventTable({ events }) {
	const rows = [...events.values()].map(({ label, name, type, otherTypes = [], description }) => {
		const types = [type, ...otherTypes].map((each) => `\`${each}\``).join(', ');
		return `| ${label} | \`${name}\` | ${types} | ${description} |`;
	});
	return ['| In the editor | `event` | `type` | Meaning |', '|---|---|---|---|', ...rows].join(
		'\n',
	);
}

/** A polling trigger's events are named by their type. */
function pollTable({ events }) {
	const rows = [...events.values()].map(
		({ label, type, description }) => `| ${label} | \`${type}\` | ${description} |`,
	);
	return ['| In the editor | `type` | Meaning |', '|---|---|---|', ...rows].join('\n');
}

function eventTables(provider) {
	const { poller } = provider;
	if (!poller) return eventTable(provider);
	return ['### By webhook', eventTable(provider), '### By poll', pollTable(poller)].join('\n\n');
}

function catalogue() {
	const sections = providers.map((provider) => `## ${provider.label}\n\n${eventTables(provider)}`);
	const intro =
		'A name that is not listed gives an item of the type `unknown`. `npm run docs` writes this page from the event tables in `nodes/`.';
	return ['# Events', intro, ...sections].join('\n\n');
}

module.exports = { catalogue, eventTable: eventTables };

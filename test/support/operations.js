// Every operation of every action node, with the least that must be filled in to run it.
const { providers } = require('../../dev/providers');

const REQUIRED = { amount: '12.50', metric: 'api_calls', description: 'Setup', seats: 3 };

/** Each is `{ title, type, provider, resource, operation, parameters }`. Locators are left out. */
const operations = providers.flatMap((provider) => {
	const node = provider.nodes.find(({ name }) => !name.endsWith('Trigger'));
	if (!node) return [];
	const { name: type, version } = node;
	const { actions } = require(`../../dist/nodes/${provider.folder}/actions`);
	return actions.resources.flatMap(({ name: resource, operations: rows }) =>
		rows.map((operation) => {
			const needed = operation.fields.filter(({ name }) => name in REQUIRED);
			const parameters = {
				resource,
				operation: operation.name,
				...Object.fromEntries(needed.map(({ name }) => [name, REQUIRED[name]])),
			};
			const title = `${type} ${resource}.${operation.name}`;
			return { title, type, versions: [version].flat(), provider, resource, operation, parameters };
		}),
	);
});

module.exports = { operations };

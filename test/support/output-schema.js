// Holds what an action node really puts out to the schema that the editor shows for it.
const path = require('node:path');
const { providers } = require('../../dev/providers');

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** These have the product's or the merchant's own keys. */
const OPEN = ['raw', 'details.properties'];

function differences(schema, value, at) {
	if (schema === undefined) return [`${at} is not in the schema`];
	if (value === null) return [];
	const types = [schema.type].flat().map((type) => (type === 'integer' ? 'number' : type));
	if (!types.includes(typeOf(value))) return [`${at} is a ${typeOf(value)}`];
	if (schema.items) return value.flatMap((entry) => differences(schema.items, entry, `${at}[]`));
	if (!schema.properties || OPEN.includes(at)) return [];
	return Object.entries(value).flatMap(([key, entry]) =>
		differences(schema.properties[key], entry, at ? `${at}.${key}` : key),
	);
}

/** Throws if a Normalized item has a field that the schema lacks, or has it with another type. */
function checkActionOutput({ type, typeVersion, parameters }, items) {
	const { resource, operation, output = 'normalized' } = parameters;
	const records = items.filter(({ json }) => 'summary' in json);
	if (output !== 'normalized' || records.length === 0) return;
	const name = type.replace(/Tool$/, '');
	const { folder, nodes } = providers.find((each) => each.nodes.some((node) => node.name === name));
	const versions = [nodes.find((node) => node.name === name).version].flat();
	const version = versions.includes(typeVersion) ? typeVersion : versions[0];
	const place = `${folder}/__schema__/v${version}.0/${resource}/${operation}.json`;
	const schema = require(path.join('../../dist/nodes', place));
	const found = new Set(records.flatMap(({ json }) => differences(schema, json, '')));
	if (found.size === 0) return;
	throw new Error(
		`${resource}.${operation}: ${[...found].join(', ')}. Add it to the operation's row in nodes/${folder}/actions/samples.ts.`,
	);
}

module.exports = { checkActionOutput };

// @ts-check
// Writes each node's output schemas into dist/. With them the editor offers a node's fields before
// it has run, so that nobody has to send a refund to see them.
const fs = require('node:fs');
const path = require('node:path');
const { providers } = require('../../dev/providers');
const { operationSchema, triggerSchema } = require('./shapes');

const NODES = path.resolve(__dirname, '../../dist/nodes');

/**
 * The schemas of one node version, each with the path at which n8n looks for it.
 * @param {string} folder The provider's folder under nodes/
 * @param {string} name
 * @param {number} version
 * @returns {Array<[string, object]>}
 */
function schemasOf(folder, name, version) {
	const base = `v${version}.0`;
	if (name.endsWith('Trigger')) return [[base, triggerSchema]];
	const { actions } = require(path.join(NODES, folder, 'actions'));
	/** @type {Array<[string, object]>} */
	const schemas = [];
	for (const { name: resource, operations } of actions.resources) {
		for (const operation of operations) {
			const schema = operationSchema(actions, resource, operation, version);
			schemas.push([path.join(base, resource, operation.name), schema]);
		}
	}
	return schemas;
}

function writeSchemas() {
	for (const { folder, nodes } of providers) {
		const root = path.join(NODES, folder, '__schema__');
		fs.rmSync(root, { recursive: true, force: true });
		for (const { name, version: versions } of nodes) {
			const schemas = [versions].flat().flatMap((version) => schemasOf(folder, name, version));
			for (const [place, schema] of schemas) {
				const file = path.join(root, `${place}.json`);
				fs.mkdirSync(path.dirname(file), { recursive: true });
				fs.writeFileSync(file, JSON.stringify(schema));
			}
		}
	}
}

module.exports = { writeSchemas };

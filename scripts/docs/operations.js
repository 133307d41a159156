// @ts-check
// The catalogue of operations, from the action nodes' tables.
const fs = require('node:fs');
const path = require('node:path');
const { providers } = require('../../dev/providers');

/** @typedef {import('../../nodes/common/action/operation').Actions} Actions */
/** @typedef {import('../../nodes/common/action/operation').Operation} Operation */

const DIST = path.join(__dirname, '../../dist/nodes');
const { fieldsOf } = require(path.join(DIST, 'common/editor/actions'));

/** The parameters that docs/actions.md explains for all operations. */
const SHARED = [
	'writeNotice',
	'writeInTests',
	'output',
	'returnAll',
	'limit',
	'allowAgentWrites',
	'dryRun',
	'writeKey',
];

/** @param {string} name */
const code = (name) => `\`${name}\``;

/** @param {Operation} operation */
function parametersOf(operation) {
	/** @type {import('n8n-workflow').INodeProperties[]} */
	const fields = fieldsOf(operation);
	return fields
		.filter(({ name }) => !SHARED.includes(name))
		.flatMap(({ name, type, options = [] }) => {
			if (type !== 'collection') return [code(name)];
			const entries = options.map((entry) => entry.name).filter((entry) => !SHARED.includes(entry));
			return entries.length > 0 ? [`${code(name)} (${entries.map(code).join(', ')})`] : [];
		})
		.join(', ');
}

/** @param {Operation} operation */
function rowOf(operation) {
	const { label, name, description } = operation;
	const effects = operation.kind === 'write' ? ` **Writes.** ${operation.effects}` : '';
	return `| ${label} (${code(name)}) | ${description}${effects} | ${parametersOf(operation)} |`;
}

/** @param {Actions} actions */
function sectionsOf({ label, resources }) {
	const tables = resources.flatMap((resource) => [
		`### ${resource.label} (${code(resource.name)})`,
		[
			'| Operation | What it does | Parameters |',
			'|---|---|---|',
			...resource.operations.map(rowOf),
		].join('\n'),
	]);
	return [`## ${label}`, ...tables];
}

function operationsCatalogue() {
	const tables = providers
		.map(({ folder }) => path.join(DIST, folder, 'actions'))
		.filter((table) => [table, `${table}.js`].some(fs.existsSync));
	const intro =
		'[Refund, cancel and look up](../actions.md) explains what all operations share. `npm run docs` writes this page from the tables of operations in `nodes/`.';
	return [
		'# Operations',
		intro,
		...tables.flatMap((table) => sectionsOf(require(table).actions)),
	].join('\n\n');
}

module.exports = { operationsCatalogue };

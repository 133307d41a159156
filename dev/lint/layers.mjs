// @ts-check
// An ESLint rule: imports point one way. CONTRIBUTING.md has the picture.
import path from 'node:path';

// Lowest first. A part may import from itself and from lower layers, and not from its neighbours.
const COMMON = [
	['data'],
	['item'],
	['api'],
	['host', 'input'],
	['output'],
	['webhook', 'poll', 'action'],
	['editor'],
];
const PROVIDER = [['api'], ['provider'], ['events'], ['webhook', 'poll', 'actions'], ['node']];

/**
 * The folder under nodes/ that a file lies in, and the part of it: a folder, or a file on its own.
 * @param {string} file
 * @returns {{ owner: string, part: string, layer: number }}
 */
function placeOf(file) {
	const steps = file.split(path.sep);
	const [owner = '', name = ''] = steps.slice(steps.lastIndexOf('nodes') + 1);
	const part = /\.node(\.ts)?$/.test(name) ? 'node' : name.replace(/\.ts$/, '');
	const layer = (owner === 'common' ? COMMON : PROVIDER).findIndex((parts) => parts.includes(part));
	return { owner, part, layer };
}

/**
 * @param {string} file
 * @param {string} specifier
 * @returns {string | null} Why the file may not import it
 */
function objection(file, specifier) {
	const from = placeOf(file);
	if (!specifier.startsWith('.')) {
		const isPure = from.owner === 'common' && ['data', 'item'].includes(from.part);
		return isPure && !['crypto', 'luxon'].includes(specifier)
			? `common/${from.part} is pure, and knows no n8n.`
			: null;
	}
	const to = placeOf(path.resolve(path.dirname(file), specifier));
	const stray = [from, to].find(({ layer }) => layer === -1);
	if (stray) return `${stray.owner}/${stray.part} belongs to no layer of dev/lint/layers.mjs.`;
	const isAllowed =
		from.owner === to.owner
			? from.part === to.part || to.layer < from.layer
			: to.owner === 'common';
	return isAllowed
		? null
		: `${from.owner}/${from.part} may not import from ${to.owner}/${to.part}.`;
}

/** @type {import('eslint').Rule.RuleModule} */
export const layers = {
	meta: { type: 'problem', schema: [] },
	create(context) {
		/** @param {{ source?: import('estree').Node | null }} statement */
		function check({ source }) {
			if (source?.type !== 'Literal') return;
			const message = objection(context.filename, String(source.value));
			if (message !== null) context.report({ node: source, message });
		}
		return {
			ImportDeclaration: check,
			ImportExpression: check,
			ExportAllDeclaration: check,
			ExportNamedDeclaration: check,
		};
	},
};

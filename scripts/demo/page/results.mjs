// @ts-check
// What the workflows did: messages, mails, the ledger's rows and the contacts, newest first.
import { byId, commandButton, element, show } from './dom.mjs';

/** @typedef {import('../lifecycle.js').Scene} Scene */
/** @typedef {[heading: string, read: (cells: Record<string, unknown>) => unknown]} Column */

/** @type {(...parts: unknown[]) => string} */
const joined = (...parts) => parts.join(' ').trim();

/** @type {Column[]} The sheet has more columns than fit here. */
const LEDGER_COLUMNS = [
	['Time', ({ Time }) => new Date(String(Time)).toLocaleTimeString()],
	['Type', ({ Type }) => Type],
	['Summary', ({ Summary }) => Summary],
	['Amount', ({ Amount, Currency }) => joined(Amount, Currency)],
];

/** @type {Column[]} */
const CONTACT_COLUMNS = [
	['Name', ({ firstname, lastname }) => joined(firstname, lastname)],
	['Email', ({ email }) => email],
	['Plan', (cells) => cells.billing_plan],
	['Standing', (cells) => cells.billing_standing],
	['Monthly value', (cells) => joined(cells.billing_monthly_value, cells.billing_currency)],
];

/**
 * n8n saves an execution when it ends, so the link can come a moment after its result.
 * @param {{ workflowName: string, link: string } | null} source
 */
function executionLink(source) {
	if (!source) return element('span', { class: 'source quiet' }, 'Still running');
	return element(
		'a',
		{ class: 'source', href: source.link, target: '_blank', title: source.workflowName },
		'See in n8n',
		element('span', { class: 'unseen' }, `: ${source.workflowName}`),
	);
}

/** @param {Scene['messages'][number]} message */
function messageEntry({ id, channel, text, buttons, answer, source }) {
	const choices = buttons.map((label, index) =>
		commandButton(
			label,
			'answer',
			{ message: id, button: label },
			// Of n8n's buttons, the last one approves.
			{ class: index === buttons.length - 1 ? 'primary' : '', 'aria-disabled': String(!!answer) },
		),
	);
	if (answer) choices.push(element('span', { class: 'quiet' }, `You chose "${answer}".`));
	return element(
		'li',
		{ 'data-key': String(id) },
		element('div', { class: 'row apart' }, element('b', {}, channel), executionLink(source)),
		element('p', { class: 'text' }, text),
		...(choices.length > 0 ? [element('div', { class: 'row' }, ...choices)] : []),
	);
}

/** @param {Scene['mails'][number]} mail */
const mailEntry = ({ id, to, subject, text, source }) =>
	element(
		'li',
		{ 'data-key': id },
		element('div', { class: 'row apart' }, element('b', {}, subject), executionLink(source)),
		element('p', { class: 'quiet' }, `To ${to}`),
		element('p', { class: 'text' }, text),
	);

/** @param {Scene['failed'][number]} execution */
const failureEntry = (execution) =>
	element(
		'li',
		{ class: 'card warning row apart', 'data-key': execution.id },
		`An execution of "${execution.workflowName}" failed.`,
		executionLink(execution),
	);

/**
 * @param {string} id
 * @param {Column[]} columns
 * @param {Scene['rows']} rows
 */
function showTable(id, columns, rows) {
	const headings = [...columns.map(([heading]) => heading), 'Execution'];
	/** @param {Scene['rows'][number]} row */
	const tableRow = ({ id, cells, source }) =>
		element(
			'tr',
			{ 'data-key': String(id) },
			...columns.map(([heading, read]) =>
				element('td', { 'data-column': heading }, String(read(cells) ?? '')),
			),
			element('td', {}, executionLink(source)),
		);
	const header = element(
		'tr',
		{},
		...headings.map((text) => element('th', { scope: 'col' }, text)),
	);
	show(byId(id), [
		element('thead', {}, header),
		element('tbody', {}, ...rows.map(tableRow).reverse()),
	]);
}

/** @param {Scene} scene */
export function showResults({ messages, mails, rows, contacts, failed }) {
	show(byId('failed'), failed.map(failureEntry).reverse());
	show(byId('messages'), messages.map(messageEntry).reverse());
	show(byId('mails'), mails.map(mailEntry).reverse());
	showTable('rows', LEDGER_COLUMNS, rows);
	showTable('contacts', CONTACT_COLUMNS, contacts);
}

/**
 * Tells a screen reader what has arrived between two scenes.
 * @param {Scene} before
 * @param {Scene} now
 */
export function announce(before, now) {
	/** @type {<T>(list: (scene: Scene) => T[]) => T[]} */
	const added = (list) => list(now).slice(list(before).length);
	const news = [
		...added((scene) => scene.messages).map(({ channel, text }) => `Slack, ${channel}: ${text}`),
		...added((scene) => scene.mails).map(({ to, subject }) => `Mail to ${to}: ${subject}`),
		...added((scene) => scene.rows).map(({ cells }) => `New row in the ledger: ${cells.Type}`),
		...added((scene) => scene.contacts).map(({ cells }) => `New contact: ${cells.email}`),
		...added((scene) => scene.failed).map(({ workflowName }) => `"${workflowName}" failed.`),
	];
	byId('news').append(...news.map((text) => element('p', {}, text)));
}

// @ts-check
// The two numbered lists: the steps of the start, and the four things to try.
import { byId, element, show } from './dom.mjs';

/** @typedef {{ title: string, detail: string, isDone: boolean }} Step */

/**
 * @param {string} id
 * @param {Step[]} steps
 */
function showSteps(id, steps) {
	const next = steps.find(({ isDone }) => !isDone);
	const entries = steps.map((step) =>
		element(
			'li',
			{ class: step.isDone ? 'done' : '', 'aria-current': step === next ? 'step' : 'false' },
			element(
				'div',
				{},
				element('b', {}, step.title),
				element('span', { class: 'unseen' }, step.isDone ? ' (done)' : ''),
				element('p', { class: 'quiet' }, step.detail),
			),
		),
	);
	show(byId(id), entries);
}

/** @param {import('../progress.js').Step[]} steps */
export const showStart = (steps) => showSteps('start-steps', steps);

/** @param {import('../lifecycle.js').Scene} scene */
export function showTour({ messages, mails, rows }) {
	/** @param {string} type */
	const isInLedger = (type) => rows.some(({ cells }) => cells.Type === type);
	showSteps('tour-steps', [
		{
			title: 'Let a card decline',
			detail: 'The customer gets a mail, and Slack is told.',
			isDone: mails.length > 0,
		},
		{
			title: 'Ask for a refund',
			detail: 'Then approve it with the button in Slack.',
			// Of n8n's buttons, the last one approves.
			isDone: messages.some(({ buttons, answer }) => answer === buttons.at(-1)),
		},
		{
			title: 'Find both in the ledger',
			detail: 'n8n polls for them once a minute.',
			isDone: isInLedger('payment.failed') && isInLedger('payment.refunded'),
		},
		{
			title: 'Ask for the revenue report',
			detail: 'It comes to Slack, as it would each week.',
			isDone: messages.some(({ source }) => source?.template === 'revenue-report'),
		},
	]);
}

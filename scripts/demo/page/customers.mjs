// @ts-check
// The customers and their buttons.
import { byId, commandButton, element, show } from './dom.mjs';

/** @type {Array<[import('../customers.js').Action, string]>} */
const BUTTONS = [
	['pay', 'Pay'],
	['decline', 'Card declines'],
	['refund', 'Ask for a refund'],
	['cancel', 'Cancel'],
];
const TONES = { Paying: 'good', 'Card declined': 'warning', Cancelled: '' };

/** @param {import('../lifecycle.js').Scene['customers'][number]} customer */
function customerCard({ email, name, plan, product, standing, actions }) {
	const buttons = BUTTONS.filter(([action]) => action !== 'refund' || product === 'BillaBear').map(
		// A button that is truly disabled would lose the keyboard's focus.
		([action, label]) =>
			commandButton(
				label,
				action,
				{ customer: email },
				{ 'aria-disabled': String(!actions.includes(action)) },
			),
	);
	return element(
		'li',
		{ class: 'card', 'data-key': email },
		element(
			'div',
			{ class: 'row apart' },
			element('h3', {}, name),
			element('span', { class: `tag ${TONES[standing]}` }, standing),
		),
		element('p', { class: 'quiet' }, `${plan}, in ${product}`),
		element('div', { class: 'row actions', role: 'group', 'aria-label': name }, ...buttons),
	);
}

/** @param {import('../lifecycle.js').Scene} scene */
export const showCustomers = ({ customers }) =>
	show(byId('customers'), customers.map(customerCard));

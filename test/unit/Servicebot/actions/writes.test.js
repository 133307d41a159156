const { actions } = require('../../../../dist/nodes/Servicebot/actions');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { stripeError } = require('../../../../dev/stand-ins/servicebot/stripe-error');
const { writeMatrix } = require('../../../support/write-matrix');
const { useStandIn } = require('../../../support/use-stand-in');

const MARIA = { name: 'Maria Keller', email: 'maria@example.com' };
const TO_MARIA = 'Maria Keller \\(maria@example.com\\)';
const HERS = `the subscription to Team Hosting for ${TO_MARIA}`;

const hers = (bot, fields) => bot.addSubscription({ customer: bot.addCustomer(MARIA), ...fields });

const starting = (status) => (bot) => [
	{ subscriptionId: hers(bot, { status }).id },
	() => bot.stripe.cardOf(bot.records.users.get(2)).join() === '4900',
];

/** Each gives the parameters, and a look at the stand-in's own records. */
const WRITES = {
	'customer.invite': {
		summary: 'Invited maria@example.com',
		arrange: (bot) => [{ email: 'Maria@Example.com' }, () => bot.records.users.size === 2],
	},
	'customer.update': {
		method: 'PUT',
		summary: `Updated the phone of ${TO_MARIA}`,
		arrange: (bot, customer = bot.addCustomer(MARIA)) => [
			{ customerId: customer.id, updateFields: { phone: '+1 555 0100' } },
			() => customer.phone === '+1 555 0100',
		],
	},
	'customer.suspend': {
		summary: `Suspended ${TO_MARIA}`,
		arrange: (bot, customer = bot.addCustomer(MARIA)) => [
			{ customerId: customer.id },
			() => customer.status === 'suspended',
		],
	},
	'customer.unsuspend': {
		summary: `Unsuspended ${TO_MARIA}`,
		arrange: (bot, customer = bot.addCustomer({ ...MARIA, status: 'suspended' })) => [
			{ customerId: customer.id },
			() => customer.status === 'active',
		],
	},
	'subscription.approve': {
		summary: `Approved ${HERS} at 49.00 USD per month, charging 49.00 USD now`,
		arrange: starting('requested'),
	},
	'subscription.cancel': {
		summary: `Cancelled ${HERS} (with immediate effect|at the end of its paid period)`,
		falseSuccess: { body: stripeError('No such subscription') },
		falseSuccessIsRefusal: true,
		arrange: (bot, subscription = hers(bot)) => [
			{ subscriptionId: subscription.id },
			() => subscription.status !== 'running',
		],
	},
	'subscription.reactivate': {
		summary: `Reactivated ${HERS} at 49.00 USD per month, charging 49.00 USD now`,
		refusal: { status: 400, body: { error: 'Instance is not cancelled, cannot be reactivated' } },
		arrange: starting('cancelled'),
	},
	'subscription.addCharge': {
		summary: `Added a charge of 12.50 USD to ${HERS}, to be billed once it is approved`,
		falseSuccess: { body: '' },
		arrange: (bot) => [
			{ subscriptionId: hers(bot).id, amount: '12,50', description: 'Extra storage' },
			() => bot.records.charges.get(1)?.amount === 1250,
		],
	},
	'invoice.refund': {
		summary: `Refunded 12.50 USD to ${TO_MARIA}`,
		refusal: { status: 400, body: { error: stripeError('Charge has been charged back') } },
		arrange: (bot, invoice = bot.addPayment({ subscription: hers(bot) })) => [
			{ invoiceId: invoice.invoice_id, amount: 12.5 },
			() => bot.refundable(invoice) === 4900 - 1250,
		],
	},
};

test('every write of the node is among these', () => {
	const names = actions.resources.flatMap(({ name, operations }) =>
		operations.filter(({ kind }) => kind === 'write').map((each) => `${name}.${each.name}`),
	);
	expect(Object.keys(WRITES)).toEqual(names);
});

describe.each(['0.9', '0.11'])('Servicebot %s', (version) => {
	const standIn = useStandIn(() => startServicebot({ version, empty: true }));

	describe.each(Object.entries(WRITES))('%s', (name, { arrange, summary, ...write }) => {
		const [resource, operation] = name.split('.');
		writeMatrix({
			refusal: { status: 400, body: { error: 'Not now' } },
			falseSuccess: { body: {} },
			...write,
			type: 'servicebot',
			standIn,
			path: /v1\/(?!auth)/,
			summary: new RegExp(`^${summary}$`),
			arrange(bot) {
				const [parameters, happened] = arrange(bot);
				return { parameters: { resource, operation, ...parameters }, happened };
			},
		});
	});
});

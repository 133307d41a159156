// The two products whose lists are polled, with one word each for what both can do.
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startServicebot } = require('../../dev/stand-ins/servicebot');

function swap(standIn, key, also = () => {}) {
	const right = standIn[key];
	standIn[key] = 'another';
	also();
	return () => (standIn[key] = right);
}

/** `pay` gives the payment's id, as `paymentOf` finds it in an item. `lockOut` gives its undoing. */
const PRODUCTS = [
	{
		label: 'BillaBear',
		type: 'billaBearPollingTrigger',
		credentialType: 'billaBearApi',
		start: (how) => startBillaBear({ empty: true, ...how }),
		pay: (bear, at) => bear.addPayment(at && { created_at: at }).id,
		paymentOf: ({ details }) => details.paymentId,
		disable: (bear, customer) => bear.setDisabled(customer, true),
		enable: (bear, customer) => bear.setDisabled(customer, false),
		lockOut: (bear) => swap(bear, 'apiKey'),
	},
	{
		label: 'Servicebot',
		type: 'servicebotPollingTrigger',
		credentialType: 'servicebotApi',
		start: (how) => startServicebot({ empty: true, ...how }),
		pay: (bot, at) => bot.addPayment(at && { date: Math.floor(at / 1000) }).invoice_id,
		paymentOf: ({ details }) => details.invoiceId,
		disable: (bot, customer) => bot.suspend(customer),
		enable: (bot, customer) => bot.unsuspend(customer),
		lockOut: (bot) => swap(bot, 'password', bot.expireTokens),
	},
];

module.exports = { PRODUCTS };

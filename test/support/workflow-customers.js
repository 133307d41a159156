// The customers and products that the tests of the ready workflows share.
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startRpc } = require('../../dev/stand-ins/rpc');
const { startServicebot } = require('../../dev/stand-ins/servicebot');

const DAY = 86_400_000;
const EMAILS = ['a', 'b', 'c', 'd', 'e'].map((name) => `${name}@example.com`);
const HOSTILE = '<b>{{ 1 + 1 }}</b> <!channel>';

const emptyBillaBear = () => startBillaBear({ empty: true });
const emptyServicebot = () => startServicebot({ empty: true });
const both = async () => ({
	billabear: await emptyBillaBear(),
	servicebot: await emptyServicebot(),
});

/** Cask's recorded chain, before its first transaction. `mineTo` makes the later ones happen. */
async function youngChain() {
	const cask = await startRpc();
	const mineTo = (block) => Object.assign(cask.chain, { head: block, finalized: block });
	mineTo(30);
	return Object.assign(cask, { mineTo });
}

const subscriber = (standIn, customer, fields) =>
	standIn.addSubscription({ customer: standIn.addCustomer(customer), ...fields });

/** A webhook about the JeraSoft payment of that number, for `send`. */
const jeraSoftPayment = (id, change = 'create', changes = {}) => [
	'jerasoft',
	`accounting.payments.${change}`,
	{ 'event.object_id': String(id), ...changes },
];

const recipients = ({ mails }) => mails.flatMap(({ to }) => to).sort();
const emailsIn = (texts) => texts.map((text) => /[\w-]+@example\.com/.exec(text)[0]).sort();

module.exports = {
	DAY,
	EMAILS,
	HOSTILE,
	both,
	emailsIn,
	emptyBillaBear,
	emptyServicebot,
	jeraSoftPayment,
	recipients,
	subscriber,
	youngChain,
};

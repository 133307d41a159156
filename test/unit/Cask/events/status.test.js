// Statuses as the contract has them. Its Renew sets Active only if no period is left unpaid.
const vectors = require('../../../../dev/stand-ins/cask-vectors.json');
const { host } = require('../../../support/host');
const { startRpc, transaction, word } = require('../../../../dev/stand-ins/rpc');
const { useStandIn } = require('../../../support/use-stand-in');

const rpc = useStandIn(startRpc);
const WORDS = { status: 8, planId: 9, cancelAt: 13 };
const [TRIALING, ACTIVE, PAST_DUE] = [1, 2, 5];

/** The confirmed item of a recorded event, with some fields of the subscription replaced. */
async function confirmed(name, event, fields) {
	const sent = transaction(name).bridgeBodiesInArrivalOrder.find(
		(body) => body.event === `Subscription${event}`,
	);
	const words = vectors.getSubscription[0].result.slice(2).match(/.{64}/g);
	for (const [field, value] of Object.entries({ planId: Number(sent.args.planId), ...fields }))
		words[WORDS[field]] = word(value).slice(2);
	rpc().chain.state = `0x${words.join('')}`;
	return await host('caskTrigger', { options: { lookUp: true } }, rpc().credential).item(sent);
}

test.each([
	['renew', 'Renewed', { status: ACTIVE }, 'active', /for plan 100 on Polygon$/],
	['renew', 'Renewed', { status: PAST_DUE }, 'past_due', /^Payment .*, still past due$/],
	['renew', 'Renewed', { status: ACTIVE, cancelAt: 1_900_000_000 }, 'cancelling', /^Payment/],
	['trial-ended', 'Renewed', { status: TRIALING }, 'trialing', /^Payment/],
	['trial-ended', 'TrialEnded', { status: TRIALING }, 'trialing', /converted/],
	['resumed', 'Resumed', { status: ACTIVE }, 'active', /resumed or no longer set to pause/],
	['cancel-scheduled', 'PendingCancel', {}, 'cancelling', /first renewal from 2023-07-25/],
	['cancel-withdrawn', 'PendingCancel', { status: PAST_DUE }, 'past_due', /no longer set to end/],
])('%s: %s that leaves %j is %s', async (name, event, fields, status, summary) => {
	expect(await confirmed(name, event, fields)).toMatchObject({
		subscription: { status, trialEndsAt: null },
		summary: expect.stringMatching(summary),
	});
});

test('a subscription that begins with a trial says so', async () => {
	expect(await confirmed('create-paid', 'Created', { status: TRIALING })).toMatchObject({
		subscription: { status: 'trialing', trialEndsAt: '2023-04-19T19:01:02.000Z' },
		summary: expect.stringContaining('started with a trial'),
	});
});

test('where only today is known, and is past due, the status after a payment is not known', async () => {
	rpc().chain.keepsHistory = false;
	expect(await confirmed('renew', 'Renewed', { status: PAST_DUE })).toMatchObject({
		subscription: { status: null, providerStatus: null },
		warnings: [expect.stringContaining('history')],
	});
});

// The ready workflows while the services that they write to are busy or broken.
const { PASSING_FAULTS } = require('../../../dev/stand-ins/downstream/faults');
const { errorOf, useReadyWorkflows } = require('../../support/use-ready-workflows');
const {
	EMAILS,
	emailsIn,
	emptyBillaBear,
	emptyServicebot,
	jeraSoftPayment,
	recipients,
	subscriber,
} = require('../../support/workflow-customers');

const { n8n, publish } = useReadyWorkflows();

const messagesOf = (copy) => copy.posted();
const rowsOf = ({ sheets }) => sheets.rows('Payments').map((row) => row.Summary);

/** For each service: a workflow that writes to it, what sets that off, and who was reached. */
const SERVICES = {
	slack: {
		name: 'payments-to-slack',
		happen: (bear, email) => bear.pay({ customer: bear.addCustomer({ email }) }),
		reached: (copy) => emailsIn(messagesOf(copy)),
	},
	sheets: {
		name: 'ledger',
		happen: (bear, email) => bear.pay({ customer: bear.addCustomer({ email }) }),
		reached: (copy) => emailsIn(rowsOf(copy)),
	},
	smtp: {
		name: 'trial-ending',
		happen: (bear, email) => bear.startTrial({ customer: bear.addCustomer({ email }), days: 3 }),
		reached: ({ smtp }) => recipients(smtp),
	},
	hubspot: {
		name: 'customers-to-hubspot',
		happen: (bear, email) => bear.addCustomer({ email }),
		reached: ({ hubspot }) => hubspot.writes.map(({ email }) => email).sort(),
	},
};

async function writerTo(service, options) {
	const { name, happen, reached } = SERVICES[service];
	const billabear = await emptyBillaBear();
	const copy = await publish(name, { billabear }, options);
	return {
		...copy,
		service: copy[service],
		reached: () => reached(copy),
		happen: (emails) => emails.forEach((email) => happen(billabear, email)),
		async failure() {
			const failed = () => n8n.api.listExecutions(copy.workflow.id, ['error']);
			return (await copy.pollUntil(async () => (await failed()).length > 0))[0];
		},
	};
}

describe('a burst of 40 payments needs no retry by hand', () => {
	const AMOUNTS = Array.from({ length: 40 }, (_, index) => index + 1);
	const amountsIn = (texts) =>
		texts.map((text) => Number(/of (\d+)\.00/.exec(text)[1])).sort((a, b) => a - b);
	const TARGETS = [
		['payments-to-slack', 'slack', messagesOf],
		['ledger', 'sheets', rowsOf],
	];

	test.concurrent.each(TARGETS)('%s, as 40 webhooks', async (name, service, written) => {
		const copy = await publish(name, {}, { speed: 5 });
		// On a slow machine the burst alone might stay within the quota.
		copy[service].refuseFor(500, { after: 10 });
		await Promise.all(
			AMOUNTS.map((amount) =>
				copy.send(jeraSoftPayment(amount, 'create', { 'data.amount': amount })),
			),
		);
		expect((await copy.executions(40)).filter(errorOf)).toEqual([]);
		expect(amountsIn(written(copy))).toEqual(AMOUNTS);
		expect(copy[service].refusals).toBeGreaterThan(0);
	});

	test.concurrent.each(TARGETS)('%s, from one poll', async (name, service, written) => {
		const billabear = await emptyBillaBear();
		const customer = billabear.addCustomer();
		const copy = await publish(name, { billabear }, { speed: 5 });
		copy[service].refuseFor(1500, { after: 2 });
		for (const amount of AMOUNTS) billabear.pay({ customer, amount: amount * 100 });
		expect(await copy.pollUntil(() => written(copy).length >= 40)).toEqual([]);
		expect(amountsIn(written(copy))).toEqual(AMOUNTS);
		expect(copy[service].refusals).toBeGreaterThan(0);
	});
});

test.concurrent.each(Object.keys(SERVICES))('%s: every passing fault is waited out', async (id) => {
	const { service, happen, reached, pollUntil } = await writerTo(id, { speed: 100 });
	// The Slack node tries three times by itself, and the workflow judges only the last of these.
	for (const [, fault] of PASSING_FAULTS[id])
		service.failNext(...Array(id === 'slack' ? 3 : 2).fill(fault));
	happen([EMAILS[0]]);
	expect((await pollUntil(() => service.faults.length === 0)).map(errorOf)).toEqual([]);
	expect(reached()).toEqual([EMAILS[0]]);
});

test.concurrent.each(['smtp', 'hubspot'])(
	'%s: a rate limit within a batch repeats nothing',
	async (id) => {
		const { service, happen, reached, pollUntil } = await writerTo(id);
		service.refuseFor(1000, { after: 2 });
		happen(EMAILS);
		expect(await pollUntil(() => reached().length >= EMAILS.length)).toEqual([]);
		expect([reached(), service.refusals > 0]).toEqual([EMAILS, true]);
	},
);

test.concurrent.each([
	[
		'slack',
		'channel_not_found',
		(slack) => slack.missingChannels.add('#payments'),
		(slack) => slack.missingChannels.clear(),
	],
	[
		'sheets',
		'Forbidden',
		(sheets) => (sheets.isShared = false),
		(sheets) => (sheets.isShared = true),
	],
	[
		'hubspot',
		'Bad request',
		(hubspot) => hubspot.properties.delete('billing_plan'),
		(hubspot) => hubspot.properties.add('billing_plan'),
	],
])(
	'%s: %s fails at once, and so does each retry until it is fixed',
	async (id, cause, breakIt, fixIt) => {
		const { service, happen, reached, failure } = await writerTo(id);
		breakIt(service);
		happen(EMAILS.slice(0, 3));
		const failed = await failure();
		expect(errorOf(failed)).toContain(cause);
		expect(failed.data.resultData.runData['Wait or Stop']).toHaveLength(1);

		const failedAgain = await n8n.api.retryExecution(failed.id);
		expect(errorOf(failedAgain)).toContain(cause);
		fixIt(service);
		expect((await n8n.api.retryExecution(failedAgain.id)).status).toBe('success');
		expect(reached()).toEqual(EMAILS.slice(0, 3));
	},
);

test.concurrent(
	'an outage that outlasts all tries fails, and the retry sends only the rest',
	async () => {
		const { slack, happen, reached, failure } = await writerTo('slack', { speed: 10_000 });
		slack.refuseFor(3_600_000, { after: 1 });
		happen(EMAILS.slice(0, 3));
		const failed = await failure();
		expect(errorOf(failed)).toMatch(/429|too many requests/);
		expect(reached()).toHaveLength(1);

		slack.refuseFor(0);
		expect((await n8n.api.retryExecution(failed.id)).status).toBe('success');
		expect(reached()).toEqual(EMAILS.slice(0, 3));
	},
);

test.concurrent('a bad address holds up no other mail or message, in a retry either', async () => {
	const servicebot = await emptyServicebot();
	const emails = [...EMAILS.slice(0, 3), `${EMAILS[3]},${EMAILS[4]}`];
	const subscriptions = emails.map((email) => subscriber(servicebot, { email }));
	const { smtp, posted, pollUntil } = await publish('failed-payment', { servicebot });
	smtp.unknownRecipients.add(EMAILS[0]).add(EMAILS[1]);
	for (const subscription of subscriptions)
		servicebot.failPayment(servicebot.addInvoice({ subscription }));

	const [failed] = await pollUntil(() => posted().length >= emails.length);
	expect(errorOf(failed)).toContain('No such user');
	expect(recipients(smtp)).toEqual([EMAILS[2]]);

	smtp.unknownRecipients.delete(EMAILS[1]);
	expect(errorOf(await n8n.api.retryExecution(failed.id))).toContain('No such user');
	expect([recipients(smtp), posted().length]).toEqual([EMAILS.slice(1, 3), emails.length]);
});

test.concurrent('an email that HubSpot refuses holds up no other contact', async () => {
	const { happen, reached, failure } = await writerTo('hubspot');
	happen(['no@domain', ...EMAILS.slice(0, 2)]);
	expect(errorOf(await failure())).toContain('Email address no@domain is invalid');
	expect(reached()).toEqual(EMAILS.slice(0, 2));
});

test.concurrent.each([
	['slack', 'Slack'],
	['sheets', 'Google Sheets'],
	['smtp', 'Send Email'],
	['hubspot', 'HubSpot'],
])('%s: a deleted credential fails the execution', async (id, nodeName) => {
	const { workflow, happen, failure } = await writerTo(id);
	const [credential] = Object.values(
		workflow.nodes.find(({ name }) => name === nodeName).credentials,
	);
	await n8n.api.request('DELETE', `/credentials/${credential.id}`);
	happen([EMAILS[0]]);
	expect(errorOf(await failure())).toMatch(/credential/i);
});

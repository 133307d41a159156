const path = require('node:path');
const {
	FOLDER,
	WORKFLOWS,
	fillIn,
	importWorkflow,
	readWorkflow,
	sendTo,
} = require('../support/ready-workflows');
const { checkItem } = require('../support/schema');
const { startDownstream } = require('../support/stand-ins/downstream');
const { useN8n } = require('../support/use-n8n');

let downstream;
const n8n = useN8n(async () => ({ env: (downstream = await startDownstream()).env }));
afterAll(() => downstream.close());

const HOSTILE = '<!channel> & Co';
const USER = 'event_data.instance.references.users.0';
const LIVE = { 'event_data.instance.payment_plan.livemode': true };

/** Publishes a workflow, sends the events one by one, and returns what it wrote downstream. */
async function written(name, events) {
	const workflow = await importWorkflow(n8n, readWorkflow(name));
	await n8n.api.publish(workflow.id);
	downstream.requests.length = 0;
	for (const [index, event] of events.entries()) {
		await sendTo(n8n, workflow, event);
		const executions = await n8n.api.waitForExecutions(workflow.id, index + 1);
		expect(executions.at(-1).data.resultData.error).toBeUndefined();
	}
	await n8n.api.unpublish(workflow.id);
	return downstream.requests.filter(({ method }) => method !== 'GET');
}

const inSlack = async (...args) =>
	(await written(...args)).map(({ json }) => `${json.channel} ${json.text}`);
const inHubSpot = async (...args) =>
	(await written(...args)).map(({ url, json }) => ({
		email: url.split('/').at(-1),
		...Object.fromEntries(json.properties.map(({ property, value }) => [property, value])),
	}));

test.each(WORKFLOWS)(
	'%s has a note, no code, and a secret and a pinned sample on each trigger',
	(name) => {
		const { nodes, pinData } = readWorkflow(name);
		expect(nodes.map(({ type }) => type)).toContain('n8n-nodes-base.stickyNote');
		expect(nodes.map(({ type }) => type)).not.toContain('n8n-nodes-base.code');
		for (const trigger of nodes.filter(({ type }) => type.endsWith('Trigger'))) {
			expect([
				trigger.parameters.authentication,
				checkItem(pinData[trigger.name][0].json).testMode,
			]).toEqual(['secret', true]);
		}
	},
);

test('payments of three providers reach one channel', async () => {
	expect(
		await inSlack('payments-to-slack', [
			['billabear', 'payment_received', { 'customer.email': HOSTILE }],
			['jerasoft', 'accounting.payments.create'],
			['cask', 'SubscriptionRenewed'],
		]),
	).toEqual([
		'#payments Payment of 79.00 EUR received from ‹!channel› & Co',
		'#payments Payment of 250.00 EUR received from client 214',
		'#payments Payment received from member-2207 (wallet 0x52f1…ad59) for plan 210 on Polygon',
	]);
});

test('cancellations of all five reach one channel', async () => {
	expect(
		await inSlack('churn-alert', [
			['billabear', 'subscription_cancelled'],
			['servicebot', 'post_decommission', { ...LIVE, [`${USER}.name`]: HOSTILE }],
			['upzelo', 'subscription.cancelled'],
			['jerasoft', 'clients.subscriptions.close'],
			['cask', 'SubscriptionCanceled'],
		]),
	).toEqual([
		'#churn Subscription to Studio cancelled for ines.duarte@example.com',
		'#churn Subscription to Managed Wiki at 24.00 USD per month cancelled for ‹!channel› & Co (jonas.weber@example.com)',
		'#churn (Test) Subscription cancelled by Priya Nair (priya.nair@example.com)',
		'#churn Subscription 906 to package 31 closed for client 214 as of 2026-06-18',
		'#churn Subscription to plan 210 cancelled for member-2207 (wallet 0x52f1…ad59) on Polygon',
	]);
});

test("Upzelo's requests and saves reach their channels", async () => {
	const changes = { 'data.test_mode': false, 'data.customer.name': HOSTILE };
	expect(
		await inSlack('upzelo-to-slack', [
			['upzelo', 'request.created', changes],
			['upzelo', 'subscription.discount', changes],
		]),
	).toEqual([
		'#support Request (cancel) from ‹!channel› & Co (priya.nair@example.com) is waiting in Upzelo',
		'#retention Discount of 5.00 EUR for 3 months accepted by ‹!channel› & Co (priya.nair@example.com)',
	]);
});

test("JeraSoft's alerts reach Slack", async () => {
	expect(
		await inSlack('jerasoft-alerts-to-slack', [
			['jerasoft', 'clients.balance_zero', { 'data.name': HOSTILE }],
			['jerasoft', 'importd.process_failed'],
		]),
	).toEqual([
		'#operations Balance used up for ‹!channel› & Co',
		'#operations Rate import 733 into Wholesale Europe failed: july-rates.csv',
	]);
});

test('a BillaBear customer becomes a contact, unless it has no usable email', async () => {
	const emails = [null, '../../other@example.com'].map((email) => [
		'billabear',
		'customer_updated',
		{ 'customer.email': email },
	]);
	expect(
		await inHubSpot('billabear-customers-to-hubspot', [
			['billabear', 'customer_created'],
			...emails,
		]),
	).toEqual([
		{ email: 'ines.duarte@example.com', message: 'New customer: ines.duarte@example.com' },
	]);
});

test("Servicebot's live sign-ups and cancellations reach HubSpot, and its test ones do not", async () => {
	const email = 'jonas.weber@example.com';
	expect(
		await inHubSpot('servicebot-to-hubspot', [
			['servicebot', 'post_provision', { ...LIVE, [`${USER}.name`]: HOSTILE }],
			['servicebot', 'post_decommission', LIVE],
			['servicebot', 'post_decommission'],
			['servicebot', 'post_decommission', { ...LIVE, 'event_data.instance.references': undefined }],
		]),
	).toEqual([
		{
			email,
			lifecyclestage: 'customer',
			message: expect.stringContaining('started for ‹!channel› & Co'),
		},
		{ email, message: expect.stringContaining('cancelled for Jonas Weber') },
	]);
});

test('the ledger gets raw rows with the provider and the kind of amount', async () => {
	const requests = await written('ledger-to-google-sheets', [
		['upzelo', 'subscription.discount', { 'data.customer.name': '=1+1' }],
		['jerasoft', 'clients.delete'],
	]);
	const rows = requests.filter(({ url }) => url.includes(':append'));
	expect(rows.map(({ url }) => url)).toEqual(
		Array(2).fill(expect.stringContaining('valueInputOption=RAW')),
	);
	expect(rows.map(({ json }) => json.values[0].slice(1, -1))).toEqual([
		[
			'upzelo',
			'subscription.discounted',
			true,
			expect.any(String),
			'cus_Example81',
			'priya.nair@example.com',
			'=1+1',
			'discount',
			5,
			'EUR',
		],
		[
			'jerasoft',
			'customer.deleted',
			null,
			'Record deleted for client 214',
			'214',
			...Array(5).fill(null),
		],
	]);
});

test('an import by the command line gives working URLs, and a second copy a clear conflict', async () => {
	const workflow = readWorkflow('churn-alert');
	await n8n.cli('import:workflow', `--input=${path.join(FOLDER, 'churn-alert.json')}`);
	await n8n.api.updateWorkflow(workflow.id, { nodes: await fillIn(n8n, workflow) });
	await n8n.api.publish(workflow.id);

	const copy = await importWorkflow(n8n, workflow);
	await expect(n8n.api.publish(copy.id)).rejects.toThrow(/conflict|already/i);
	await sendTo(n8n, workflow, ['cask', 'SubscriptionCanceled']);
	expect(await n8n.api.waitForExecutions(workflow.id, 1)).toMatchObject([{ status: 'success' }]);
});

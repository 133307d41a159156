// What people do in the editor, while Servicebot goes on sending.
const { setTimeout: sleep } = require('node:timers/promises');
const { itemsOf, waitFor } = require('../../dev/n8n');
const { SECRET, body } = require('../../dev/bodies');
const { SILENCE } = require('../../dev/stand-ins/server');
const { startServicebot } = require('../../dev/stand-ins/servicebot');
const { triggerFor, useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const n8n = useN8n();
const servicebot = useStandIn(() => startServicebot({ empty: true, latency: 150 }));

const ours = ({ webhookId }) =>
	servicebot().endpoints.filter((row) => row.endpoint_url.includes(webhookId));
const send = (id) =>
	servicebot().deliver(
		'post_provision',
		body('servicebot', 'post_provision', { 'event_data.instance.id': id }).event_data,
	);

async function published(registerWebhook, authentication = 'signature') {
	const trigger = await triggerFor(n8n, 'servicebot', {
		typeVersion: 1.2,
		parameters: { authentication, options: { registerWebhook } },
		credential: {
			...servicebot().credential,
			webhookSecret: authentication === 'secret' ? SECRET : '',
		},
	});
	if (!registerWebhook)
		servicebot().endpoints.push({ id: 90, endpoint_url: trigger.url, async_lifecycle: true });
	return trigger;
}

async function edit({ workflowId }, change) {
	const { nodes } = await n8n.api.getWorkflow(workflowId);
	change(nodes[0]);
	await n8n.api.updateWorkflow(workflowId, { nodes });
	await n8n.api.publish(workflowId);
}

const changeCredential = ({ credentialId }, changes) =>
	n8n.api.request('PATCH', `/credentials/${credentialId}`, {
		name: 'Changed',
		type: 'servicebotApi',
		data: { ...servicebot().credential, ...changes },
	});

/** The trigger may have been renamed meanwhile. */
async function received(trigger, count) {
	const executions = await trigger.executions(count);
	return executions
		.flatMap((execution) => itemsOf(execution, execution.workflowData.nodes[0].name))
		.map(({ subscription }) => Number(subscription.id));
}

test.each([true, false])(
	"with Register Webhook %s, edits cost no event but in n8n's own gap",
	async (registerWebhook) => {
		const trigger = await published(registerWebhook);
		const [endpoint] = ours(trigger);
		const credential = await n8n.api.createCredential('servicebotApi', servicebot().credential);
		const edits = [
			(node) => (node.name = 'Renamed'),
			(node) => (node.parameters.options.otherEvents = 'extra'),
			(node) => (node.credentials.servicebotApi = credential),
			(node) => {
				servicebot().password = 'changed';
				servicebot().expireTokens();
				node.parameters.options.otherEvents = 'with_a_wrong_login';
			},
		];

		const statuses = [];
		let flowing = true;
		const flow = (async () => {
			while (flowing && statuses.length < 1_000) {
				await send(statuses.length + 1);
				await servicebot().delivered();
				statuses.push(servicebot().deliveries.findLast(({ url }) => url === trigger.url)?.status);
				await sleep(100);
			}
		})();
		for (const change of edits) {
			await edit(trigger, change);
			const sent = statuses.length;
			await waitFor('further deliveries', () => statuses.length > sent + 3);
		}
		// A removal that was not called off would come within this.
		await sleep(6_000);
		flowing = false;
		await flow;

		const accepted = statuses.flatMap((status, index) => (status === 200 ? index + 1 : []));
		const refused = statuses.filter((status) => status !== 200);
		process.stderr.write(
			`Register Webhook ${registerWebhook}: ${refused.length} of ${statuses.length} deliveries met n8n's gap in ${edits.length} edits.\n`,
		);
		expect((await received(trigger, accepted.length)).sort((a, b) => a - b)).toEqual(accepted);
		// While n8n swaps the route it answers 404 itself, which no node can prevent.
		expect(refused).toEqual(refused.map(() => 404));
		expect(refused.length).toBeLessThanOrEqual(edits.length);
		expect(statuses.at(-1)).toBe(200);
		expect([
			ours(trigger),
			servicebot().deliveries.filter(({ url }) => url === trigger.url).length,
		]).toEqual([[endpoint], statuses.length]);
		expect(servicebot().writes.map(({ method }) => method)).toEqual(
			registerWebhook ? ['POST'] : [],
		);
	},
);

test('a credential that is broken during an edit needs only mending, not another publishing', async () => {
	const trigger = await published(false);
	await changeCredential(trigger, { signingKey: '' });
	await edit(trigger, (node) => (node.name = 'Renamed'));
	await changeCredential(trigger, {});
	await send(1);
	expect(await received(trigger, 1)).toEqual([1]);
});

test('after a change of the secret, Re-test endpoints makes the endpoint follow', async () => {
	const trigger = await published(true, 'secret');
	await changeCredential(trigger, { webhookSecret: `${SECRET}-new` });
	await servicebot().deliver('test', body('servicebot', 'test').event_data);
	await waitFor('the new secret', () => ours(trigger)[0].endpoint_url.endsWith('-new'));
	await send(1);
	expect(await trigger.items(1)).toMatchObject([{ subscription: { id: '1' } }]);
	expect(n8n.log()).not.toContain(SECRET);
});

test("a Servicebot that never answers fails the first publishing in the pack's words", async () => {
	servicebot().override = () => SILENCE;
	await expect(published(true)).rejects.toThrow(
		/could not be added to Servicebot. Servicebot did not answer in time/,
	);
});

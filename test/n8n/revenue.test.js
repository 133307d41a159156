const { actionNode, addRowsWorkflow } = require('../../dev/n8n/rows');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startModel } = require('../../dev/stand-ins/model');
const { useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const n8n = useN8n();
const bear = useStandIn(() => startBillaBear({ empty: true }));
const model = useStandIn(startModel);

/** What the agent's model is told when it calls the operation with these arguments. */
async function toolResult(parameters, call) {
	model().script = [call];
	const credentialOf = async (type, { credential }) => ({
		[type]: await n8n.api.createCredential(type, credential),
	});
	const nodes = [
		{
			name: 'Agent',
			type: '@n8n/n8n-nodes-langchain.agent',
			typeVersion: 3,
			parameters: { promptType: 'define', text: 'How is the business doing?' },
		},
		{
			name: 'Model',
			type: '@n8n/n8n-nodes-langchain.lmChatOpenAi',
			typeVersion: 1.2,
			parameters: { model: { __rl: true, mode: 'id', value: 'scripted' } },
			credentials: await credentialOf('openAiApi', model()),
		},
		actionNode('billaBearTool', parameters, {
			credentials: await credentialOf('billaBearApi', bear()),
		}),
	];
	const links = [
		['Model', 'Agent', 0, 'ai_languageModel'],
		['Action', 'Agent', 0, 'ai_tool'],
	];
	await (await addRowsWorkflow(n8n, nodes, links)).run([{ row: 1 }]);
	return model().results[0];
}

test("an agent gets a customer's overview", async () => {
	const { customer } = bear().addSubscription({ seat_number: 2 });
	const customerId = { __rl: true, mode: 'email', value: "={{ $fromAI('email') }}" };
	const parameters = { resource: 'customer', operation: 'getOverview', customerId };
	expect(await toolResult(parameters, { email: customer.email })).toContain(
		'is paying. Monthly value: 158.00 EUR.',
	);
});

test('an agent gets the revenue, and the money of a period that it chooses', async () => {
	bear().addSubscription();
	bear().addPayment({ amount: 1250, created_at: '2026-03-10T12:00:00+00:00' });
	const filters = { from: "={{ $fromAI('from') }}" };
	const parameters = { resource: 'revenue', operation: 'get', filters };
	expect(await toolResult(parameters, { from: '2026-03-01' })).toContain(
		'revenue: 79.00 EUR from 1 subscription. Collected since 2026-03-01: 12.50 EUR.',
	);
});

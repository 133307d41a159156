const { TRIGGER, addTrigger, itemsOf } = require('../../dev/n8n');
const triggers = require('../fixtures/released/triggers.json');
const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { startJeraSoft } = require('../../dev/stand-ins/jerasoft');
const { startRpc } = require('../../dev/stand-ins/rpc');
const { signatureOf, startServicebot } = require('../../dev/stand-ins/servicebot');
const { useN8n } = require('../support/use-n8n');
const { useStandIn } = require('../support/use-stand-in');

const n8n = useN8n();
const standIns = {
	billaBearApi: useStandIn(startBillaBear),
	servicebotApi: useStandIn(async () => {
		const standIn = await startServicebot();
		standIn.addPayment({ subscription: standIn.samples.subscription });
		return standIn;
	}),
	jeraSoftApi: useStandIn(startJeraSoft),
	caskChainApi: useStandIn(startRpc),
};

test.each(triggers)(
	'a $type saved at version $typeVersion with every parameter still works',
	async ({ body, second, ...saved }) => {
		const url = standIns[saved.credential.type]?.().url;
		const trigger = await addTrigger(
			n8n,
			JSON.parse(JSON.stringify(saved).replace('STAND_IN', url)),
		);
		if (body) await trigger.post(body, { headers: signatureOf(JSON.stringify(body)) });
		const [execution] = await trigger.executions(1);
		expect(itemsOf(execution, TRIGGER, 1)).toMatchObject([second]);
		// n8n drops the parameters that a node does not declare.
		expect((await n8n.api.getWorkflow(trigger.workflowId)).nodes[0].parameters).toMatchObject(
			saved.parameters,
		);
		await n8n.api.unpublish(trigger.workflowId);
	},
);

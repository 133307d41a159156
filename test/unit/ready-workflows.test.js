// What every ready workflow must have. test/n8n/workflows runs them.
const { WORKFLOWS, providerOf, readWorkflow } = require('../../dev/ready-workflows');
const { checkItem } = require('../support/schema');

const SENDERS = ['slack', 'emailSend', 'hubspot', 'googleSheets'];
const NODE_SIZE = 96;
// The editor opens a workflow at the zoom that fits it into this much of a window of 1440 × 900.
const CANVAS = { width: 1130, height: 700 };

const kindOf = ({ type }) => type.split('.')[1];
const isTrigger = (node) => kindOf(node).endsWith('Trigger');
const stepsOf = ({ nodes }) =>
	nodes.filter((node) => !isTrigger(node) && kindOf(node) !== 'stickyNote');

function openingZoom({ nodes }) {
	const fit = (axis, size) => {
		const starts = nodes.map(({ position }) => position[axis]);
		const ends = nodes.map(
			({ position, parameters }) => position[axis] + (parameters[size] ?? NODE_SIZE),
		);
		return CANVAS[size] / (Math.max(...ends) - Math.min(...starts));
	};
	return Math.min(fit(0, 'width'), fit(1, 'height'));
}

describe.each(WORKFLOWS)('%s', (file) => {
	const workflow = readWorkflow(file);
	const { nodes, connections, pinData } = workflow;
	const ofKind = (...kinds) => nodes.filter((node) => kinds.includes(kindOf(node)));

	test('has at most ten steps, and no Code node', () => {
		expect(stepsOf(workflow).length).toBeLessThanOrEqual(10);
		expect(ofKind('code')).toEqual([]);
	});

	test('has no sending node with a twin that must be edited too', () => {
		const jobs = ofKind(...SENDERS).map((node) => `${node.type} ${node.parameters.operation}`);
		expect(jobs).not.toEqual([]);
		expect(jobs).toEqual([...new Set(jobs)]);
	});

	test('has one short note, which can be read at the opening zoom', () => {
		const [{ parameters }, ...others] = ofKind('stickyNote');
		expect(others).toEqual([]);
		expect(parameters.content).toMatch(/\n1\. .*It will not notice/s);
		expect(parameters.content.split(/\s+/).length).toBeLessThanOrEqual(160);
		expect(openingZoom(workflow)).toBeGreaterThanOrEqual(0.85);
	});

	test('names only nodes that it has', () => {
		const named = [...JSON.stringify(nodes).matchAll(/\$\('([^']+)'\)/g)].map(([, name]) => name);
		expect(nodes.map(({ name }) => name)).toEqual(expect.arrayContaining(named));
	});

	test("has a pinned sample on each provider's trigger, and a secret on each URL", () => {
		for (const trigger of nodes.filter(isTrigger)) {
			if (providerOf(trigger))
				expect(checkItem(pinData[trigger.name][0].json).id).toContain('n8n-sample');
			if (trigger.webhookId)
				expect(trigger.parameters.authentication).toMatch(/^(secret|basicAuth)$/);
		}
	});

	test('leads every error output somewhere, as n8n drops a failed item otherwise', () => {
		for (const { name } of nodes.filter(({ onError }) => onError === 'continueErrorOutput')) {
			expect(connections[name].main[1]).toHaveLength(1);
		}
	});
});

test('most workflows have at most six steps', () => {
	const short = WORKFLOWS.filter((file) => stepsOf(readWorkflow(file)).length <= 6);
	expect(short.length).toBeGreaterThan(WORKFLOWS.length / 2);
});

// The tests in a real n8n break each service in one workflow. These two carry that to the others.
describe('all workflows', () => {
	const workflows = WORKFLOWS.map((file) => readWorkflow(file));
	const ofKind = (kind) =>
		workflows.flatMap(({ nodes }) => nodes.filter((node) => kindOf(node) === kind));

	test('wait in the same way', () => {
		expect(new Set(ofKind('wait').map(({ parameters }) => parameters.amount)).size).toBe(1);
	});

	test.each(SENDERS)('take the same failures of %s as lasting', (kind) => {
		const rules = workflows.flatMap(({ nodes, connections }) =>
			nodes
				.filter((node) => kindOf(node) === kind && node.parameters.operation !== 'sendAndWait')
				.map((sender) =>
					nodes.find(({ name }) => name === connections[sender.name].main[1][0].node),
				)
				.map(
					({ parameters }) =>
						parameters.assignments.assignments.find(({ name }) => name === 'lasting').value,
				),
		);
		expect(new Set(rules).size).toBe(1);
	});
});

test('a refund is made by version 1.2, which writes nothing in a test, and with a Write Key', () => {
	const refund = readWorkflow('refund-with-approval').nodes.find(({ name }) => name === 'Refund');
	expect(refund).toMatchObject({
		typeVersion: 1.2,
		parameters: { options: { writeKey: expect.stringMatching(/^=/) } },
	});
	expect(refund.parameters.writeInTests).toBeUndefined();
});

// In the editor, picking a document resets the node's options, and so turns raw values off.
test('the ledger names its spreadsheet outside the Sheets node', () => {
	const { parameters } = readWorkflow('ledger').nodes.find(({ name }) => name === 'Google Sheets');
	const fromSettings = { value: expect.stringContaining("$('Spreadsheet')") };
	expect(parameters).toMatchObject({ documentId: fromSettings, sheetName: fromSettings });
});

// n8n runs branches from the top down, and a failure stops those below. A mail can fail for good.
test('the failed payment tells Slack before it mails', () => {
	const { nodes } = readWorkflow('failed-payment');
	const heightOf = (name) => nodes.find((node) => node.name === name).position[1];
	expect(heightOf('One at a Time')).toBeLessThan(heightOf('Real, With an Email'));
});

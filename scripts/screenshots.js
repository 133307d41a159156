// `npm run screenshots`: the README's pictures, taken in a real editor.
const { launch, openEditor } = require('./editor');
const { addTrigger, startN8n } = require('./n8n');
const { name, nodes, connections, pinData } = require('../workflows/churn-alert.json');

async function sample(browser, n8n) {
	const { workflowId } = await addTrigger(n8n, {
		type: 'billaBearTrigger',
		name: 'Payments',
		parameters: { events: ['payment_received'], options: { currency: 'EUR' } },
		publish: false,
	});
	const { page, byId, execute } = await openEditor(browser, n8n, {
		route: `/workflow/${workflowId}`,
	});
	// The tip on pinning would cover the output.
	await page.evaluate(() => globalThis.localStorage.setItem('N8N_PIN_DATA_DISCOVERY_NDV', 'true'));
	await byId('canvas-node').dblclick();
	await execute();
	await byId('radio-button-schema').click();
	await byId('ndv-data-container').getByText('summary').waitFor();
	await page.mouse.move(0, 0);
	await page.screenshot({
		path: 'docs/images/sample.png',
		clip: { x: 511, y: 65, width: 904, height: 745 },
	});
}

async function readyWorkflow(browser, n8n) {
	const slackApi = await n8n.api.createCredential('slackApi', { accessToken: 'example' });
	const filledIn = nodes.map((node) =>
		node.name === 'Slack' ? { ...node, credentials: { slackApi } } : node,
	);
	const { id } = await n8n.api.createWorkflow({ name, nodes: filledIn, connections, pinData });
	const { page, byId } = await openEditor(browser, n8n, { route: `/workflow/${id}` });
	await byId('canvas-node-status-pinned').first().waitFor();
	await page.waitForLoadState('networkidle');
	await page.screenshot({
		path: 'docs/images/churn-alert.png',
		clip: { x: 340, y: 100, width: 860, height: 750 },
		style: 'button { visibility: hidden }',
	});
}

async function main() {
	const [n8n, browser] = [await startN8n(), await launch()];
	try {
		await sample(browser, n8n);
		await readyWorkflow(browser, n8n);
	} finally {
		await browser.close();
		await n8n.stop();
	}
}

main();

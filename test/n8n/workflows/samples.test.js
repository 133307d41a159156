// A test in the editor runs on the pinned samples, with the user's real credentials.
const { itemsOf } = require('../../../dev/n8n');
const { errorOf, useReadyWorkflows } = require('../../support/use-ready-workflows');
const { both, youngChain } = require('../../support/workflow-customers');

const { publish } = useReadyWorkflows();

test.concurrent.each([
	['ledger', 0],
	['customers-to-hubspot', 0],
	['trial-ending', 0],
	['overdue-invoices', 0],
	['failed-payment', 2],
	['payments-to-slack', 4],
])('%s lets no sample reach a sheet, a CRM or a customer', async (name, messages) => {
	const standIns = { ...(await both()), cask: await youngChain() };
	const { workflow, runFrom, sheets, hubspot, smtp, posted } = await publish(name, standIns);
	for (const trigger of Object.keys(workflow.pinData)) {
		const execution = await runFrom(trigger);
		expect([errorOf(execution), itemsOf(execution, trigger).length]).toEqual([undefined, 1]);
	}
	expect([sheets.rows('Payments'), hubspot.writes, smtp.mails]).toEqual([[], [], []]);
	expect(posted()).toEqual(Array(messages).fill(expect.stringContaining('(Test) ')));
});

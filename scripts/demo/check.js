// @ts-check
// `npm start -- --once`: does by itself what the page invites to, and fails where a result is wrong.
const { waitFor } = require('../../dev/n8n');

/** @typedef {import('./lifecycle').Scene} Scene */

/** @param {import('./lifecycle').Demo} demo */
async function checkJobs(demo) {
	/**
	 * Waits until `find` gives a result that is linked to its execution.
	 * @template {{ source: object | null }} Result
	 * @param {string} what
	 * @param {(scene: Scene) => Result | undefined} find
	 * @returns {Promise<Result>}
	 */
	async function expect(what, find) {
		/** @type {Scene | undefined} */
		let scene;
		async function look() {
			({ scene } = await demo.read());
			const [failed] = scene?.failed ?? [];
			if (failed) throw new Error(`An execution of "${failed.workflowName}" failed.`);
			const result = scene && find(scene);
			return result?.source && result;
		}
		const describe = () => `${what}. The page shows ${JSON.stringify(scene, null, 2)}`;
		const result = await waitFor(describe, look, { interval: 300 });
		console.log(`  ✓ ${what}`);
		return result;
	}

	/** @type {(what: string, pattern: RegExp) => Promise<Scene['messages'][number]>} */
	const expectMessage = (what, pattern) =>
		expect(what, ({ messages }) => messages.find(({ text }) => pattern.test(text)));

	/** @type {(what: string, table: 'rows' | 'contacts', cells: Record<string, string>) => Promise<unknown>} */
	const expectRow = (what, table, cells) =>
		expect(what, (scene) =>
			scene[table].find((row) =>
				Object.entries(cells).every(([column, value]) => String(row.cells[column]) === value),
			),
		);

	/** @type {(name: string, input?: import('./commands').Input) => Promise<void>} */
	const command = async (name, input = {}) => console.log(await demo.command(name, input));

	console.log('\nThe business is a pretend one. No real account is used, and no money moves.\n');
	await command('refund', { customer: 'ben@example.com' });
	const request = await expectMessage('Slack asks to approve the refund', /149\.00 EUR to Ben/);
	await command('answer', { message: request.id, button: request.buttons.at(-1) });
	await expectMessage('Slack tells of the refund', /^Refunded 149\.00 EUR to Ben/);

	const declined = [
		['ada@example.com', '79.00 EUR'],
		['cleo@example.com', '49.00 USD'],
	];
	for (const [customer] of declined) await command('decline', { customer });
	await command('poll');
	for (const [email, amount] of declined) {
		await expect(`${email} gets a mail about ${amount}`, ({ mails }) =>
			mails.find(({ to, text }) => to === email && text.includes(amount)),
		);
		await expectMessage('Slack tells of it', new RegExp(`${amount}.*failed.*${email}`));
		await expectRow('The ledger has it', 'rows', { Type: 'payment.failed', Email: email });
		await expectRow('The CRM says past due', 'contacts', { email, billing_standing: 'past_due' });
	}
	await expectRow('The ledger has the refund', 'rows', {
		Type: 'payment.refunded',
		Amount: '-149',
	});

	await command('report');
	await expectMessage('The report tells the monthly revenue', /228\.00 EUR/);
}

module.exports = { checkJobs };

// Runs the same cases against a product's stand-in, or against a real test installation.
const { randomUUID } = require('node:crypto');
const { setTimeout: sleep } = require('node:timers/promises');
const { actionHost } = require('../../support/action-host');
const { installationIn } = require('./settings');

/** An address of its own for each customer, at a domain that takes no mail. */
const newEmail = () => `contract-${randomUUID().slice(0, 13)}@example.com`;

/** Repeats `check` until it stops throwing. A real server does some of its work after it answers. */
async function eventually(check, { tries = 60, pauseMs = 500 } = {}) {
	for (let left = tries - 1; left > 0; left--) {
		try {
			return await check();
		} catch {
			await sleep(pauseMs);
		}
	}
	return await check();
}

function isWrite(actions, resource, operation) {
	const { operations } = actions.resources.find(({ name }) => name === resource);
	return operations.find(({ name }) => name === operation).kind === 'write';
}

/**
 * @param {object} product
 * @param {string} product.type The action node's name
 * @param {object} product.actions The node's table of operations
 * @param {Record<string, string>} product.variables The variable of each field of the credential
 * @param {Record<string, () => Promise<object>>} product.standIns Starts a stand-in, by its title
 * @param {(installation: object) => void} cases Declares the tests. It is called once for a real
 *   installation, or else once for each stand-in.
 */
function describeContract({ type, actions, variables, standIns }, cases) {
	const real = installationIn(process.env, variables);
	const mayWrite = real?.mayWrite ?? true;

	function declare(start) {
		let standIn;
		beforeAll(async () => void (standIn = await start?.()));
		afterAll(() => standIn?.close());
		const credential = () => real?.credential ?? standIn.credential;

		function assertWritable() {
			if (!mayWrite) throw new Error('CONTRACT_ALLOW_WRITES does not name this installation.');
		}

		function node(name, parameters, settings) {
			const [resource, operation] = name.split('.');
			if (isWrite(actions, resource, operation)) assertWritable();
			return actionHost(type, { resource, operation, ...parameters }, credential(), settings);
		}

		cases({
			isReal: real !== null,
			credential,
			/** Undefined on a real installation. */
			standIn: () => standIn,
			/** For a case that changes anything. It is skipped where writes are not allowed. */
			writeTest: mayWrite ? test : test.skip,
			/** For set-up that writes past the node. */
			assertWritable,
			node,
			/** The one item, or all items, of an operation such as 'customer.get'. */
			item: (name, parameters) => node(name, parameters).item(),
			items: (name, parameters) => node(name, parameters).run(),
		});
	}

	if (real) describe(`the installation in ${variables.baseUrl}`, () => declare());
	else describe.each(Object.entries(standIns))('%s', (_, start) => declare(start));
}

module.exports = { describeContract, eventually, newEmail };

// An operation that is given sample data touches nobody.
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const oldSamples = require('../../../fixtures/released/samples.json');
const { actionHost, byEmail } = require('../../../support/action-host');
const { host } = require('../../../support/host');
const { operations } = require('../../../support/operations');
const { useActions } = require('../../../support/use-actions');

const { standIn: bot, node } = useActions('servicebot', startServicebot);
const EMAIL = 'jonas.weber@n8n-sample.invalid';
const isLocator = (field) => typeof field !== 'string' && 'pattern' in field;

/** Each way in which a sample can reach an operation, as the parameters that carry it. */
function waysInto({ fields, filters = [] }) {
	const ways = fields
		.filter(isLocator)
		.flatMap(({ name, withEmail }) => [
			{ [name]: 'n8n-sample-customer' },
			{ [name]: ' servicebot:invoice:n8n-sample-invoice:paid ' },
			{ [name]: 'upzelo:n8n-sample:4be0c1' },
			...(withEmail ? [{ [name]: byEmail(EMAIL.toUpperCase()) }] : []),
		]);
	if (fields.some(({ name }) => name === 'email')) ways.push({ email: EMAIL });
	if (filters.includes('email')) ways.push({ filters: { email: EMAIL } });
	if (filters.some(isLocator)) ways.push({ filters: { customerId: 'n8n-sample-customer' } });
	return ways;
}

const named = operations.filter(({ operation }) => waysInto(operation).length > 0);

test.each(named)('$title answers a sample with a sample', async (row) => {
	const { type, versions, operation, parameters } = row;
	const { baseUrl } = bot().credential;
	const working = { ...bot().credential, apiKey: 'key', rpcUrl: baseUrl, chainId: 137 };
	for (const [index, way] of waysInto(operation).entries()) {
		const credential = index % 2 === 0 ? working : new Error('It was deleted.');
		const settings = { version: versions[index % versions.length] };
		const item = await actionHost(type, { ...parameters, ...way }, credential, settings).item();
		expect(item).toMatchObject({
			id: expect.stringContaining('n8n-sample'),
			summary: expect.stringMatching(/^Sample: /),
		});
		expect(item.warnings.at(-1)).toMatch(/sample record.*Nothing was sent/);
		expect(item.customer.email ?? EMAIL).toMatch(/@n8n-sample\.invalid$/i);
		expect(item.details.outcome).toBe(operation.kind === 'write' ? 'dryRun' : undefined);
	}
	expect(bot().requests).toEqual([]);
});

test.each(operations.filter(({ operation }) => operation.statuses))(
	'$title gives a sample in the status that its filter asks for',
	async ({ type, operation, parameters }) => {
		for (const status of operation.statuses) {
			const filters = { status, customerId: 'n8n-sample-customer' };
			const item = await actionHost(type, { ...parameters, filters }, {}).item();
			expect(item.subscription.status).toBe(status);
		}
	},
);

test("a sample's record leads on to further samples, as far as a refund", async () => {
	const trigger = host('servicebotPollingTrigger', { useSample: true, events: ['payment.failed'] });
	const [[event]] = await trigger.execute([[]], 'manual');
	expect(event.details.nextAttemptAt).toBeNull();
	const filters = { customerId: '={{ $json.customer.id }}' };
	const invoice = await node('invoice.getAll', { filters }).item(event);
	const refund = { invoiceId: '={{ $json.details.invoiceId }}', amount: '12,50' };
	expect(await node('invoice.refund', refund, { version: 1.2 }).item(invoice)).toMatchObject({
		amount: { kind: 'refund', decimal: '12.50', currency: 'USD' },
		details: { refunded: '12.50', refundable: '11.50', outcome: 'dryRun' },
	});
	expect(bot().requests).toEqual([]);
});

test("Cask takes its sample's id in hex and as a token's number", async () => {
	const [[event]] = await host('caskChainTrigger', { useSample: true }).execute([[]], 'manual');
	for (const subscriptionId of [event.subscription.id, event.details.tokenId, event.id]) {
		const parameters = { resource: 'subscription', operation: 'get', subscriptionId };
		expect((await actionHost('cask', parameters, {}).item()).subscription).toMatchObject({
			id: event.subscription.id,
			status: 'active',
		});
	}
});

test("a real record is not written to under a sample's Write Key", async () => {
	const options = { writeKey: 'cancel-servicebot:n8n-sample:4be0c1' };
	const item = await node('subscription.cancel', { subscriptionId: '128', options }).item();
	expect(item.id).toBe('n8n-sample-subscription');
	expect(bot().requests).toEqual([]);
});

test.each(['n8n-sample-1@example.com', 'a@n8n-sample.invalid.example.com'])(
	'%s is a real address',
	async (email) => {
		expect((await node('customer.invite', { email }).item()).details.outcome).toBe('written');
	},
);

describe('an item that was pinned from the samples of release 0.1.0', () => {
	const cancel = () => node('subscription.cancel', { subscriptionId: '128' });

	test.each(oldSamples)('is recognised in a test run: $title', async ({ json }) => {
		const [item] = await cancel().execution({ mode: 'manual' }).run([json]);
		expect(item.id).toBe('n8n-sample-subscription');
		expect(bot().requests).toEqual([]);
	});

	test('does not keep a test with other input from the real subscription 128', async () => {
		const [item] = await cancel()
			.execution({ mode: 'manual' })
			.run([{ id: 128 }]);
		expect(item).toMatchObject({ id: '128', details: { outcome: 'written' } });
	});

	test('is not looked for in a published workflow', async () => {
		expect((await cancel().item(oldSamples[0].json)).id).toBe('128');
	});
});

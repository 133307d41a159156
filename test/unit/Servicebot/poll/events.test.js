const { useClock } = require('../../../support/clock');
const { host } = require('../../../support/host');
const { published } = require('../../../support/list-polls');
const { startServicebot } = require('../../../../dev/stand-ins/servicebot');
const { useStandIn } = require('../../../support/use-stand-in');

const clock = useClock();
const DAY_MINUTES = 24 * 60;

describe.each(['0.9', '0.11'])('Servicebot %s', (version) => {
	const current = useStandIn(() => startServicebot({ version, empty: true }));
	let bot;
	let nora;
	let subscription;
	beforeEach(() => {
		bot = current();
		nora = bot.addCustomer({ name: 'Nora Quist', email: 'nora@example.com' });
		subscription = bot.subscribe({ customer: nora });
	});
	const watch = (events, options) => published('servicebotPollingTrigger', bot, events, options);

	test('a checkout gives a customer, a subscription, an invoice and a first payment', async () => {
		const trigger = await watch(['*']);
		clock.pass(1);
		const { own } = bot.subscribe({ price: { amount: 500, currency: 'jpy' } });
		bot.addCustomer({ role: 'staff' });
		const items = await trigger.next();
		expect(items.map(({ type }) => type)).toEqual([
			'customer.created',
			'subscription.created',
			'invoice.created',
			'payment.received',
		]);
		expect(items.map(({ customer }) => customer.email)).toEqual(Array(4).fill(own.customer.email));
		expect(items[3]).toMatchObject({
			occurredAt: null,
			testMode: true,
			amount: { kind: 'payment', decimal: '500', currency: 'JPY' },
			details: { renewal: false },
		});
		expect(items.flatMap(({ warnings }) => warnings)).toEqual([]);
	});

	test('each failed attempt says who, how much and why, and nothing of a next one', async () => {
		const trigger = await watch(['payment.failed', 'payment.received']);
		clock.pass(30 * DAY_MINUTES);
		const invoice = bot.addInvoice({ subscription });
		expect(await trigger.poll()).toBeNull();
		bot.failPayment(invoice);
		expect(await trigger.next()).toMatchObject([
			{
				summary:
					'Payment of 49.00 USD failed for Nora Quist (nora@example.com), attempt 1: Your card was declined',
				amount: { kind: 'due', decimal: '49.00' },
				details: {
					attempt: 1,
					failureMessage: 'Your card was declined.',
					nextAttemptAt: null,
				},
			},
		]);
		bot.failPayment(invoice);
		expect(await trigger.next()).toMatchObject([{ details: { attempt: 2 } }]);
		bot.pay(invoice);
		expect(await trigger.next()).toMatchObject([
			{ type: 'payment.received', details: { renewal: true } },
		]);
	});

	test("a suspended customer's failed payment does not end the suspension", async () => {
		const invoice = bot.addInvoice({ subscription });
		const trigger = await watch(['customer.disabled', 'customer.enabled']);
		bot.suspend(nora);
		expect(await trigger.types()).toEqual(['customer.disabled']);
		bot.failPayment(invoice);
		expect([nora.status, await trigger.types()]).toEqual(['flagged', []]);
		bot.unsuspend(nora);
		expect(await trigger.types()).toEqual(['customer.enabled']);
	});

	test('a payment leaves no empty execution where only failures are watched', async () => {
		const trigger = await watch(['payment.failed']);
		bot.renew(subscription);
		expect(await trigger.poll()).toBeNull();
	});

	test('each refund has its own amount', async () => {
		const [invoice] = bot.records.invoices.all();
		bot.refund(invoice, { amount: 100 });
		const trigger = await watch(['payment.refunded']);
		bot.refund(invoice, { amount: 1000, reason: 'requested_by_customer' });
		bot.refund(invoice, { amount: 250 });
		expect((await trigger.next()).map(({ summary }) => summary)).toEqual([
			'Refund of 10.00 USD to Nora Quist (nora@example.com): requested by customer',
			'Refund of 2.50 USD to Nora Quist (nora@example.com)',
		]);
	});

	test('rewrites, absences and late events give nothing', async () => {
		const [invoice] = bot.records.invoices.all();
		bot.refund(invoice, { amount: 100 });
		const trigger = await watch(['*']);
		for (const disturb of [
			() => bot.halfWrite(invoice, 'absent'),
			() => bot.halfWrite(invoice, 'bare'),
			() => bot.lateEvent(invoice),
		]) {
			const finish = disturb();
			expect(await trigger.poll()).toBeNull();
			finish();
			expect(await trigger.poll()).toBeNull();
		}
	});

	test.each(['halfWrite', 'lateEvent'])(
		'a %s during the stock gives nothing later',
		async (how) => {
			const [invoice] = bot.records.invoices.all();
			bot.refund(invoice, { amount: 100 });
			const { charge } = invoice;
			const finish = bot[how](invoice);
			invoice.charge = charge;
			const trigger = await watch(['*']);
			finish();
			expect(await trigger.types()).toEqual([]);
		},
	);

	test('a half-written failure waits for its reason, but not for ever', async () => {
		const trigger = await watch(['payment.failed']);
		const invoice = bot.failPayment(bot.addInvoice({ subscription }));
		const finish = bot.halfWrite(invoice);
		expect(await trigger.next()).toEqual([]);
		finish();
		expect(await trigger.next()).toMatchObject([{ details: { failureCode: 'card_declined' } }]);

		bot.halfWrite(bot.failPayment(invoice));
		expect(await trigger.next()).toEqual([]);
		clock.pass(3);
		expect(await trigger.next()).toMatchObject([{ details: { attempt: 2, failureCode: null } }]);
	});

	test('a trial gives no invoice, and its notice comes though no table has changed', async () => {
		const trigger = await watch(['trial.ending', 'invoice.created', 'payment.received']);
		bot.startTrial({ customer: nora, days: 14 });
		expect(await trigger.poll()).toBeNull();
		clock.pass(11.1 * DAY_MINUTES);
		expect(await trigger.types()).toEqual(['trial.ending']);
		expect(await trigger.poll()).toBeNull();
	});

	test('a requested subscription is created when it is approved', async () => {
		const trigger = await watch(['subscription.created']);
		const requested = bot.addSubscription({ status: 'requested' });
		expect(await trigger.poll()).toBeNull();
		bot.approve(requested);
		expect(await trigger.types()).toEqual(['subscription.created']);
	});

	test("each step of a subscription's life gives its event, also the second time", async () => {
		const trigger = await watch([
			'subscription.updated',
			'subscription.cancellation_scheduled',
			'subscription.cancelled',
			'subscription.reactivated',
		]);
		for (const amount of [5900, 4900, 5900]) {
			bot.reprice(subscription, { amount });
			expect(await trigger.types()).toEqual(['subscription.updated']);
			bot.scheduleCancellation(subscription);
			expect(await trigger.types()).toEqual(['subscription.cancellation_scheduled']);
			bot.cancelInStripe(subscription);
			expect(await trigger.types()).toEqual(['subscription.cancelled']);
			bot.reactivate(subscription);
			expect(await trigger.types()).toEqual(['subscription.reactivated']);
		}
	});

	test('a missing plan in the middle of a repricing is no event', async () => {
		const trigger = await watch(['*']);
		const { payment_plan } = subscription;
		for (const plan of [null, payment_plan]) {
			bot.records.subscriptions.update(subscription, { payment_plan: plan });
			expect(await trigger.poll()).toBeNull();
		}
	});

	test('a suspension disables, and a failed payment does not', async () => {
		const trigger = await watch(['customer.disabled', 'customer.enabled']);
		bot.failPayment(bot.addInvoice({ subscription }));
		expect(await trigger.types()).toEqual([]);
		bot.suspend(nora);
		expect(await trigger.types()).toEqual(['customer.disabled']);
		bot.unsuspend(nora);
		expect(await trigger.types()).toEqual(['customer.enabled']);
	});

	test("a start and a cancellation have the webhook's ids", async () => {
		const trigger = await watch(['subscription.created', 'subscription.cancelled']);
		const another = bot.subscribe();
		bot.cancel(another);
		const webhook = host('servicebotTrigger');
		const event_data = { instance: bot.shapes.subscription(another) };
		const idOf = async (event_name) => (await webhook.item({ event_name, event_data })).id;
		expect((await trigger.next()).map(({ id }) => id)).toEqual([
			await idOf('post_provision'),
			await idOf('post_decommission'),
		]);
	});

	test('Mode leaves out the other mode, without an execution', async () => {
		const trigger = await watch(['payment.received'], { mode: 'live' });
		bot.addPayment({ subscription });
		expect(await trigger.poll()).toBeNull();
		bot.addPayment({ subscription, livemode: true });
		expect(await trigger.next()).toMatchObject([{ testMode: false }]);
	});

	if (version === '0.11') {
		test('another tier is a change of plan, and no repricing', async () => {
			const plan = bot.addPlan({ tiers: [{ name: 'Basic' }, { name: 'Pro', amount: 9900 }] });
			const tiered = bot.addSubscription({ plan });
			const trigger = await watch(['*']);
			bot.changePlan(tiered, plan.own.tiers[1]);
			expect(await trigger.next()).toMatchObject([
				{ type: 'subscription.plan_changed', amount: { decimal: '99.00' } },
			]);
		});

		test('a poll in the middle of a change of plan sees no repricing', async () => {
			const plan = bot.addPlan({ tiers: [{ name: 'Basic' }, { name: 'Pro', amount: 9900 }] });
			const tiered = bot.addSubscription({ plan });
			const trigger = await watch(['*']);
			const finish = bot.startPlanChange(tiered, plan.own.tiers[1]);
			expect(await trigger.types()).toEqual([]);
			finish();
			expect(await trigger.types()).toEqual(['subscription.plan_changed']);
			clock.pass(3);
			expect(await trigger.types()).toEqual([]);
		});

		test('a new price whose name only looks like a tier is late, and not lost', async () => {
			const trigger = await watch(['*']);
			bot.reprice(subscription, { name: 'Offer-2027', amount: 3900 });
			expect(await trigger.types()).toEqual([]);
			clock.pass(3);
			expect(await trigger.next()).toMatchObject([
				{ type: 'subscription.updated', amount: { decimal: '39.00' } },
			]);
		});
	}
});

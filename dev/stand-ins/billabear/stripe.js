// Stripe's side of Stripe Billing, as Stripe's API reference describes the calls that BillaBear
// makes. A subscription's `inStripe` is the Stripe subscription, and its `line` is its item there.
const { daysAfter, periodAfter } = require('./records');

const costOf = ({ price, quantity }) => price.amount * quantity;
const totalOf = ({ lines }) => lines.reduce((sum, line) => sum + costOf(line), 0);

function createStripe(bear) {
	const { now } = bear;

	/** The share of the period that is paid for and still ahead. */
	const unused = ({ periodStart, periodEnd, isTrial }) =>
		isTrial ? 0 : (new Date(periodEnd) - now()) / (new Date(periodEnd) - new Date(periodStart));

	/** For each charge, Stripe's webhook makes BillaBear save an invoice that stays unpaid. */
	function charge(inStripe, amount) {
		const { customer, lines } = inStripe;
		const due = Math.round(amount + inStripe.pending);
		inStripe.pending = Math.min(due, 0);
		if (due <= 0) return {};
		if (customer.card !== 'works') {
			for (const { subscription } of lines) subscription.status = 'overdue_payment_open';
			return { declined: customer.card };
		}
		const [{ subscription }] = lines;
		const payment = bear.chargeCard(customer, due, subscription.price.currency);
		return { payment, invoice: bear.invoicePeriod(subscription) };
	}

	function beginPeriod(inStripe, start) {
		const periodEnd = periodAfter(start, inStripe.lines[0].price, inStripe.anchor);
		Object.assign(inStripe, { periodStart: start, periodEnd, isTrial: false });
		return charge(inStripe, totalOf(inStripe));
	}

	/** Credits what is unused of the period, lets `change` act, and bills a whole period at once. */
	function restartCycle(inStripe, change) {
		inStripe.pending -= totalOf(inStripe) * unused(inStripe);
		change();
		inStripe.anchor = now();
		return beginPeriod(inStripe, now());
	}

	/** A customer's second subscription joins the first: its trial is ignored, and both are billed. */
	function start(subscription, trialDays, parent) {
		const { customer, price, seat_number: quantity } = subscription;
		const line = { subscription, price, quantity };
		const inStripe = parent?.inStripe ?? {
			customer,
			lines: [line],
			pending: 0,
			isLive: true,
			anchor: daysAfter(now(), trialDays),
		};
		Object.assign(subscription, { inStripe, line });
		let result = {};
		if (parent?.inStripe) {
			subscription.main_external_reference = parent.main_external_reference;
			result = restartCycle(inStripe, () => inStripe.lines.push(line));
		} else if (trialDays > 0) {
			const periodEnd = daysAfter(now(), trialDays);
			Object.assign(inStripe, { periodStart: now(), periodEnd, isTrial: true });
		} else result = beginPeriod(inStripe, now());
		for (const { subscription: each } of inStripe.lines) {
			Object.assign(each, { valid_until: inStripe.periodEnd, updated_at: now() });
		}
		return result;
	}

	/** Stripe stops at once, whatever end BillaBear shows. The customer's other lines start anew. */
	function stop({ inStripe, line }, instantly) {
		if (inStripe.lines.length === 1) inStripe.isLive = false;
		else {
			if (instantly) inStripe.pending += costOf(line) * unused(inStripe);
			restartCycle(inStripe, () => inStripe.lines.splice(inStripe.lines.indexOf(line), 1));
		}
	}

	function prorate({ inStripe, line }, change) {
		const before = costOf(line);
		Object.assign(line, change);
		inStripe.pending += (costOf(line) - before) * unused(inStripe);
	}

	/** BillaBear sends a price without a quantity, and Stripe then resets the quantity to 1. */
	function setPrice(subscription, price, instantly) {
		const { inStripe, line } = subscription;
		const change = { price, quantity: 1 };
		const startsToPay = line.price.amount === 0 && price.amount > 0;
		if (price.schedule !== line.price.schedule || startsToPay) {
			return restartCycle(inStripe, () => Object.assign(line, change));
		}
		prorate(subscription, change);
		return instantly ? charge(inStripe, 0) : {};
	}

	const setQuantity = (subscription) =>
		prorate(subscription, { quantity: subscription.seat_number });

	/** BillaBear's `valid_until` does not move. */
	const renew = (inStripe) => beginPeriod(inStripe, inStripe.periodEnd);

	function renewDue() {
		const all = new Set(bear.records.subscriptions.all().map(({ inStripe }) => inStripe));
		for (const inStripe of all) {
			while (inStripe?.isLive && new Date(inStripe.periodEnd) <= now()) renew(inStripe);
		}
	}

	/** A charge that staff make in Stripe. BillaBear gets a payment, and an invoice that stays unpaid. */
	function chargeOnce({ customer, amount, currency = 'EUR', description = 'Workshop' }) {
		const payment = bear.chargeCard(customer, amount, currency);
		const invoice = bear.addInvoice({ customer, total: amount, currency, description });
		return { payment, invoice };
	}

	return { start, stop, setPrice, setQuantity, renew, renewDue, chargeOnce };
}

module.exports = { createStripe };

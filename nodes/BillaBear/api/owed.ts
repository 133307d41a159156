// Which of a customer's invoices are owed. BillaBear leaves several kinds unpaid that nobody owes,
// and its API links no invoice to a subscription or a payment. So the times have to tell.
import type { Fields } from '../../common/data/fields';
import { DAY_MS, isUpdatedSinceStart, MINUTE_MS, msAt } from './periods';

/** All records of one customer, with the invoices newest first, as BillaBear lists them. */
export interface Account {
	invoices: Fields[];
	subscriptions: Fields[];
	payments: Fields[];
}

/**
 * - `paid`: it is marked as paid, or its total is 0.
 * - `trial`: BillaBear made it, at the full price, when a free trial began.
 * - `collected`: BillaBear made it for a charge that Stripe had collected already.
 * - `replaced`: a card was declined at the hosted checkout, and the customer tried again.
 */
export type NotOwed = 'paid' | 'trial' | 'collected' | 'replaced';

export interface Verdict {
	invoice: Fields;
	/** Null for an invoice that is owed. */
	notOwed: NotOwed | null;
	/** It is owed, and its due date has passed. */
	isOverdue: boolean;
	/** It is owed, and BillaBear could not charge it to the card. BillaBear never tries again. */
	isDeclined: boolean;
}

/** Records of one request can be this far apart, as BillaBear waits for webhooks between them. */
const SAME_REQUEST_MS = 5 * MINUTE_MS;
/** Stripe may deliver its webhook, from which BillaBear makes the invoice, this long after a charge. */
const WEBHOOK_DELAY_MS = 60 * MINUTE_MS;
/** An invoice is saved before the card is charged. For this long, the charge may be under way. */
export const CHARGE_UNDER_WAY_MS = 2 * MINUTE_MS;

const madeAt = (record: Fields): number => msAt(record, 'created_at');
const apart = (a: Fields, b: Fields): number => Math.abs(madeAt(a) - madeAt(b));
const paysByCard = (invoice: Fields): boolean =>
	invoice.at('customer').word('billing_type') === 'card';
export const isFromCheckout = (invoice: Fields): boolean => !invoice.has('due_date');
const linesOf = (invoice: Fields): string[] =>
	invoice.list('lines').map((line) => line.text('description') ?? '');
export const isForPlanChange = (invoice: Fields): boolean =>
	linesOf(invoice).some((line) => line.startsWith('Change from '));

/** Only such an invoice can be owed. For any other, no further list has to be read. */
export const isUnpaid = (invoice: Fields): boolean =>
	(invoice.flag('paid') ?? invoice.flag('is_paid')) === false &&
	Number(invoice.integer('amount_due') ?? invoice.integer('total')) > 0;

/** A line reads "Studio" or "5 x Studio". After an import it has the product's name. */
export function namesPlan(invoice: Fields, subscription: Fields): boolean {
	const plan = subscription.at('plan');
	const names = [plan.text('name'), plan.at('product').text('name')];
	return linesOf(invoice).some((line) => names.includes(line.replace(/^\d+ x /, '')));
}

/** Whether the invoice, which was made when the subscription began, covers a free trial. */
function coversTrial(invoice: Fields, subscription: Fields, invoices: Fields[]): boolean {
	const plan = subscription.at('plan');
	const isOnFirstPlan = namesPlan(invoice, subscription);
	// Nobody writes an invoice by hand within seconds, so the plan was changed or renamed since.
	if (!isOnFirstPlan && apart(invoice, subscription) > 5000) return false;
	if (subscription.word('status') === 'trial_active') return subscription.has('price');
	if (isOnFirstPlan && plan.flag('has_trial') !== true) return false;
	// Without a trial, BillaBear starts a card customer's subscription only if the charge succeeds.
	if (paysByCard(invoice) || subscription.word('status') === 'trial_ended') return true;

	// The trial may have been skipped. If it was not, the first period ended with it.
	const trialEnd = madeAt(subscription) + (plan.count('trial_length_days') ?? 0) * DAY_MS;
	const periodEnds = [msAt(subscription, 'valid_until'), ...invoices.map(madeAt)];
	const endedWithTrial = periodEnds.some((end) => Math.abs(end - trialEnd) < DAY_MS / 2);
	const endedEarly = msAt(subscription, 'valid_until') < trialEnd;
	return plan.flag('has_trial') === true && (endedWithTrial || endedEarly);
}

function trialInvoices({ invoices, subscriptions }: Account): Set<Fields> {
	const found = new Set<Fields>();
	const oldestFirst = invoices.toReversed().filter((each) => !isFromCheckout(each));
	for (const subscription of subscriptions) {
		if (subscription.has('main_external_reference')) continue;
		const madeWithIt = oldestFirst.filter((each) => {
			const delay = madeAt(each) - madeAt(subscription);
			return delay >= 0 && delay < SAME_REQUEST_MS && !found.has(each) && !isForPlanChange(each);
		});
		const first = madeWithIt.find((each) => namesPlan(each, subscription)) ?? madeWithIt[0];
		if (first && coversTrial(first, subscription, invoices)) found.add(first);
	}
	return found;
}

/** Each payment accounts for one invoice: the one that it paid, or else the nearest in time. */
function collectedInvoices({ invoices, subscriptions, payments }: Account): Set<Fields> {
	// The invoice for a renewal in Stripe has the list price, whatever Stripe really charged.
	const inStripe = subscriptions.filter((each) => each.has('main_external_reference'));
	const pairs = payments.flatMap((payment) =>
		invoices.flatMap((invoice) => {
			const isOpen = isUnpaid(invoice);
			const gap = Math.abs(madeAt(payment) - msAt(invoice, isOpen ? 'created_at' : 'paid_at'));
			const isSameSum = payment.integer('amount') === invoice.integer('total');
			const matches = isOpen
				? !isFromCheckout(invoice) &&
					(isSameSum ? gap < WEBHOOK_DELAY_MS : gap < MINUTE_MS && inStripe.length > 0)
				: isSameSum && gap < MINUTE_MS;
			const rank = (isOpen ? 1 : 0) + (isSameSum ? 0 : 1);
			return matches && payment.word('status') !== 'failed'
				? [{ payment, invoice, rank, gap }]
				: [];
		}),
	);
	const matched = new Set<Fields>();
	for (const { payment, invoice } of pairs.sort((a, b) => a.rank - b.rank || a.gap - b.gap)) {
		if (!matched.has(payment) && !matched.has(invoice)) matched.add(payment).add(invoice);
	}
	return matched;
}

/** Each try at the hosted checkout makes an invoice, and only the last one counts. */
function isReplaced(invoice: Fields, invoices: Fields[]): boolean {
	const isSameOrder = (other: Fields): boolean =>
		isFromCheckout(other) &&
		other.integer('total') === invoice.integer('total') &&
		apart(other, invoice) < DAY_MS;
	return isFromCheckout(invoice) && invoices.slice(0, invoices.indexOf(invoice)).some(isSameOrder);
}

function isRenewal(invoice: Fields, subscription: Fields): boolean {
	const sinceInvoice = msAt(subscription, 'updated_at') - madeAt(invoice);
	const isLatest = Math.abs(sinceInvoice) < MINUTE_MS;
	const isEarlier = sinceInvoice > 0 && namesPlan(invoice, subscription);
	return isUpdatedSinceStart(subscription) && (isLatest || isEarlier);
}

/** One verdict for each of the account's invoices, in their order. `now` is in milliseconds. */
export function judgeInvoices(account: Account, now: number): Verdict[] {
	const { invoices, subscriptions } = account;
	const trials = trialInvoices(account);
	const collected = collectedInvoices({
		...account,
		invoices: invoices.filter((each) => !trials.has(each) || !isUnpaid(each)),
	});

	function whyNotOwed(invoice: Fields): NotOwed | null {
		if (!isUnpaid(invoice)) return 'paid';
		if (trials.has(invoice)) return 'trial';
		if (collected.has(invoice)) return 'collected';
		return isReplaced(invoice, invoices) ? 'replaced' : null;
	}
	const wasCharged = (invoice: Fields): boolean =>
		paysByCard(invoice) &&
		madeAt(invoice) + CHARGE_UNDER_WAY_MS <= now &&
		(isFromCheckout(invoice) ||
			isForPlanChange(invoice) ||
			subscriptions.some((each) => isRenewal(invoice, each)));

	return invoices.map((invoice) => {
		const notOwed = whyNotOwed(invoice);
		return {
			invoice,
			notOwed,
			isOverdue: notOwed === null && msAt(invoice, 'due_date') < now,
			isDeclined: notOwed === null && wasCharged(invoice),
		};
	});
}

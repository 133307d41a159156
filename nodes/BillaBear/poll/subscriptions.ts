// Completes the events of subscriptions. Each needs its customer, and some need that customer's invoices.
import { forEachConcurrently } from '../../common/api/concurrency';
import type { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import type { EnrichContext, PendingEvent } from '../../common/poll/diff/stream';
import { CHARGE_UNDER_WAY_MS, isFromCheckout, isUnpaid } from '../api/owed';
import { MINUTE_MS, msAt } from '../api/periods';
import { listOf } from './accounts';
import { emitDeclined } from './declined';
import { isCancelledByImport, runningAtOf } from './ends';
import { searchOwners } from './owners';

const REQUESTS_PER_POLL = 200;
/** A failed payment must be told within five minutes, so it may cost more. */
const REQUESTS_FOR_RENEWALS = 1_000;

const NO_OWNER =
	'BillaBear lists this subscription under no customer that it can show. The customer may lack an email.';
const CHECKOUT_UNPAID =
	'The card was declined at the hosted checkout, so nothing was paid. BillaBear keeps a subscription for every try.';
const MAY_BE_RUNNING =
	"The subscription came by an import, which stores Stripe's trials and past-due subscriptions as cancelled. Check in Stripe whether it has ended.";

const isRenewal = ({ definition }: PendingEvent): boolean => definition.type === 'payment.failed';

/** The hosted checkout starts a subscription before it charges the card, and never in Stripe Billing. */
const mayBeFromCheckout = ({ definition, record }: PendingEvent): boolean =>
	definition.type === 'subscription.created' && !record.has('main_external_reference');

function emitWithOwner(
	event: PendingEvent,
	customer: JsonObject | null,
	context: EnrichContext,
): void {
	const { definition, record, occurrence } = event;
	if (definition.type === 'subscription.renewing' && record.word('status') !== 'active') {
		return context.drop(event);
	}
	const enrichment: JsonObject = customer ? { customer } : {};
	let warning = customer ? undefined : NO_OWNER;
	if (definition.type === 'subscription.cancelled') {
		enrichment.runningAt = runningAtOf(occurrence);
		// A real cancellation sets the end of the period to its own time.
		const endsLater = msAt(record, 'valid_until') > Date.now() + 60 * MINUTE_MS;
		if (endsLater && isCancelledByImport(record)) warning ??= MAY_BE_RUNNING;
	}
	// A poll has only just found the cancellation. A test in the editor cannot know when it was made.
	if (definition.type === 'subscription.cancellation_scheduled' && context.nodeKey !== null) {
		enrichment.runningAt = new Date(Date.now()).toISOString();
	}
	context.emit(event, enrichment, warning);
}

/** Leaves the event pending while the checkout may still be charging the card. */
function emitCreated(
	event: PendingEvent,
	customer: JsonObject,
	invoices: Fields[],
	context: EnrichContext,
): void {
	const distance = (invoice: Fields): number =>
		Math.abs(msAt(invoice, 'created_at') - msAt(event.record, 'created_at'));
	// BillaBear lists the newest first, so of two tries within one second the later one counts.
	const [invoice] = invoices
		.filter((each) => distance(each) < MINUTE_MS)
		.sort((a, b) => distance(a) - distance(b));
	if (!invoice || !isFromCheckout(invoice) || !isUnpaid(invoice)) {
		context.emit(event, { customer });
	} else if (msAt(invoice, 'created_at') + CHARGE_UNDER_WAY_MS <= Date.now()) {
		context.emit(event, { customer, checkoutUnpaid: true }, CHECKOUT_UNPAID);
	}
}

export async function enrichSubscriptions(
	events: PendingEvent[],
	context: EnrichContext,
): Promise<void> {
	const renewals = events.filter(isRenewal);
	const maxRequests = renewals.length > 0 ? REQUESTS_FOR_RENEWALS : REQUESTS_PER_POLL;
	const needInvoices = new Map<JsonObject, PendingEvent[]>();

	function onFound(event: PendingEvent, customer: JsonObject | null): void {
		if (customer !== null && (isRenewal(event) || mayBeFromCheckout(event))) {
			needInvoices.set(customer, [...(needInvoices.get(customer) ?? []), event]);
		} else if (isRenewal(event)) context.drop(event);
		else emitWithOwner(event, customer, context);
	}
	await searchOwners(
		{ events, renewals: renewals.map(({ record }) => record), maxRequests, onFound },
		context,
	);

	await forEachConcurrently(
		[...needInvoices].slice(0, maxRequests),
		context.hasTime,
		async ([customer, own]) => {
			const customerId = String(customer.id);
			const invoices = await listOf(context.access, customerId, 'invoices');
			for (const event of own.filter(mayBeFromCheckout))
				emitCreated(event, customer, invoices, context);
			await emitDeclined(own.filter(isRenewal), customerId, invoices, context);
		},
	);
}

// From the logs of one receipt to the events in it, each with the payment that belongs to it.
import type { Fields } from '../../common/data/fields';
import type { JsonObject } from '../../common/data/json';
import { addressIn, digitsIn, numberIn, toAddress, toWord, toWords } from './abi';
import { LAYOUTS, PAYMENT_TOPIC } from './layouts';

export type Args = JsonObject & { consumer: string; provider: string; subscriptionId: string };

export interface Logged {
	event: string;
	args: Args;
}

/** In the vault's base units. `amount` is what the consumer paid, before fees. */
export type Payment = {
	from: string;
	to: string;
	amount: string;
	protocolFee: string;
	networkFee: string;
};

export interface ChainEvent extends Logged {
	/** Counts the receipt's logs of this event and subscription. Unlike the log index, it survives a reorg. */
	position: number;
	payment: Payment | null;
}

export interface Contracts {
	subscriptions: string;
	vault: string | null;
}

const BYTES = ['ref', 'discountId'];

const topicsOf = (log: Fields): string[] =>
	log.values('topics').map((topic) => toWord(topic) ?? '');

export function decodeEvent(log: Fields): Logged | null {
	const [topic = '', first, second, subscriptionId] = topicsOf(log);
	const layout = LAYOUTS.get(topic);
	const words = toWords(log.json.data);
	const consumer = addressIn(first);
	const provider = addressIn(second);
	if (!layout || !words || words.length < layout.words.length) return null;
	if (!consumer || !provider || !subscriptionId) return null;

	const args: Args = { consumer, provider, subscriptionId };
	layout.words.forEach((name, index) => {
		args[name] = BYTES.includes(name) ? toWord(words[index]) : numberIn(words[index]);
	});
	return { event: layout.event, args };
}

export function decodePayment(log: Fields): Payment | null {
	const [topic, first, second] = topicsOf(log);
	const from = addressIn(first);
	const to = addressIn(second);
	const words = toWords(log.json.data) ?? [];
	// The words in between count vault shares, which are no money.
	const [amount, protocolFee, networkFee] = [0, 2, 4].map((index) => digitsIn(words[index]));
	if (topic !== PAYMENT_TOPIC || !from || !to || !amount || !protocolFee || !networkFee)
		return null;
	return { from, to, amount, protocolFee, networkFee };
}

/**
 * The vault's payment log names no subscription, so the order of the logs decides. A payment belongs
 * to the renewal that follows it. If none does, it belongs to the plan change just before it.
 */
export function eventsIn(receipt: Fields, contracts: Contracts): ChainEvent[] {
	const events: ChainEvent[] = [];
	const counts = new Map<string, number>();
	let unclaimed: Payment | null = null;

	for (const log of receipt.list('logs')) {
		const address = toAddress(log.json.address);
		const payment = address !== null && address === contracts.vault ? decodePayment(log) : null;
		if (payment) {
			unclaimed = payment;
			const last = events.at(-1);
			if (last?.event === 'SubscriptionChangedPlan' && last.args.consumer === payment.from) {
				last.payment ??= payment;
			}
		}
		const logged = address === contracts.subscriptions ? decodeEvent(log) : null;
		if (logged === null) continue;

		const kind = logged.event + logged.args.subscriptionId;
		const event: ChainEvent = { ...logged, position: counts.get(kind) ?? 0, payment: null };
		counts.set(kind, event.position + 1);
		if (event.event === 'SubscriptionRenewed' && unclaimed?.from === event.args.consumer) {
			for (const earlier of events.slice(-2))
				if (earlier.payment === unclaimed) earlier.payment = null;
			event.payment = unclaimed;
			unclaimed = null;
		}
		events.push(event);
	}
	return events;
}

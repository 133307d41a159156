// Sends one write to Servicebot, and works out what its answer proves. Many failures come as a 200.
import { Declined, Refused } from '../../../common/action/failure';
import type { Answer } from '../../../common/api/call';
import { ApiError, unexpected } from '../../../common/api/errors';
import type { Access } from '../../../common/api/transport';
import { Fields } from '../../../common/data/fields';
import { filled, type JsonObject } from '../../../common/data/json';
import { redactedInText } from '../../../common/item/redact';
import { inert } from '../../../common/item/summary';
import { request, SERVICE } from '../../api/client';

/** A write waits for Stripe, and for every synchronous webhook. */
const WRITE_TIMEOUT_MS = 120_000;

/** With these errors Stripe turns a request down. After any other it may have acted. */
const STRIPE_REFUSAL = /^Stripe(?:InvalidRequest|Card|Authentication|Permission|RateLimit)Error$/;

export interface WriteRequest {
	path: string;
	method?: 'POST' | 'PUT';
	body?: JsonObject;
	/**
	 * Whether an error that is only a text proves that nothing was done. It does on most routes, but
	 * some report an outage of Stripe in the same form.
	 */
	isRefusal?(text: string): boolean;
	/**
	 * For a route of several steps, whose error does not say how far it got: whether the records are
	 * as before. That alone proves nothing, since Stripe can act without Servicebot noticing.
	 */
	isUntouched?(): Promise<boolean>;
	/** What it means when Servicebot never answers this route. */
	silence?: string;
}

/** `error` is a text, `{}` or Stripe's error with its stack. A failed cancel is that error, bare. */
function reportedError(answer: Answer, { isRefusal = () => true }: WriteRequest): Error | null {
	const reply = new Fields(answer.json);
	const error = reply.has('rawType') || reply.has('stack') ? reply : new Fields(reply.json.error);
	const type = error.word('type') ?? '';
	// A fault in Servicebot's own code can come after Stripe has acted.
	if (error.exists && !type.startsWith('Stripe')) {
		return new ApiError('Servicebot answered with an error that it does not explain.');
	}
	const text = reply.word('error') ?? error.word('message');
	if (text === null) return null;

	const quote = inert(filled(redactedInText(text))).replace(/\.$/, '');
	const message = `${error.exists ? 'Stripe' : 'Servicebot'} says: "${quote}".`;
	if (type === 'StripeCardError' || /^Your card/.test(text)) return new Declined(message);
	const isSure = error.exists ? STRIPE_REFUSAL.test(type) : answer.status < 500 && isRefusal(text);
	return isSure ? new Refused(message) : new ApiError(message);
}

function errorOfStatus(answer: Answer): Error | null {
	const { status } = answer;
	// 0.11 answers some cancellations with no body at all.
	if (status === 200 && (answer.json !== undefined || answer.bytes.length === 0)) return null;
	if (status === 404) return new Refused('Servicebot no longer has this record (404). Try again.');
	if (status === 429) return new Refused(unexpected(answer, SERVICE).message);
	const isRefusal = status >= 400 && status < 500 && status !== 408;
	return isRefusal
		? new Refused(`Servicebot refused it (${status}).`)
		: unexpected(answer, SERVICE);
}

/** The node has just read from this address, so the usual advice to check it would mislead. */
function errorOfRequest(error: unknown, { silence }: WriteRequest): unknown {
	if (!(error instanceof ApiError)) return error;
	if (error.kind === 'denied') return new Refused(error.message);
	if (error.kind !== 'timeout') return error;
	return new ApiError(silence ?? 'Servicebot did not answer in time.', 'timeout');
}

/** Gives the record in the reply, which most routes wrap in `data`. */
export async function send(access: Access, write: WriteRequest): Promise<Fields> {
	const { path, method = 'POST', body = {}, isUntouched } = write;
	const answer = await request(access, path, { method, body, timeoutMs: WRITE_TIMEOUT_MS }).catch(
		(error: unknown) => {
			throw errorOfRequest(error, write);
		},
	);
	const error = reportedError(answer, write) ?? errorOfStatus(answer);
	if (error instanceof Refused && isUntouched && !(await isUntouched().catch(() => false))) {
		throw new ApiError(error.message);
	}
	if (error) throw error;
	const reply = new Fields(answer.json);
	return reply.has('data') ? reply.at('data') : reply;
}

import { createHmac, hash, timingSafeEqual } from 'crypto';

import type { Request } from './read';
import { Refusal } from './refusal';

const MIN_SECRET_LENGTH = 16;

const NOT_SET_UP = new Refusal(
	401,
	'The trigger has no usable secret or key, so it admits nobody. Check its credential in n8n.',
);
const NO_SECRET = new Refusal(
	401,
	'The secret is missing. Add ?secret= and the Webhook Secret to the end of the URL.',
);
const WRONG_SECRET = new Refusal(
	401,
	'The secret is wrong. It must equal the Webhook Secret of the credential in n8n: if that has changed, give the sender the new URL.',
);
const NO_SIGNATURE = new Refusal(
	401,
	'The signature is missing. If the sender does not sign, set Authentication to Secret.',
);
const WRONG_SIGNATURE = new Refusal(
	401,
	'The signature is wrong. Check the Signing Key of the credential in n8n.',
);

/** Why a Webhook Secret cannot be used, or null if it can. */
export function secretProblem(secret: string): string | null {
	if (secret.length < MIN_SECRET_LENGTH) {
		const state = secret === '' ? 'empty' : 'too short';
		return `The Webhook Secret is ${state}. Enter at least ${MIN_SECRET_LENGTH} letters, digits, "_" or "-".`;
	}
	if (!/^[\w-]+$/.test(secret)) {
		return 'The Webhook Secret has characters that senders mangle in a URL. Use only A-Z, a-z, 0-9, "_" and "-".';
	}
	return null;
}

/** Compares in constant time. It hashes first, so that the time does not reveal a length either. */
function equal(offered: string, expected: string): boolean {
	return timingSafeEqual(hash('sha256', offered, 'buffer'), hash('sha256', expected, 'buffer'));
}

function offeredSecrets(request: Request): string[] {
	const offered = [request.query?.secret].flat().filter((value) => typeof value === 'string');
	const [scheme = '', value = ''] = (request.headers.authorization ?? '').trim().split(/\s+/);
	if (scheme.toLowerCase() === 'bearer') offered.push(value);
	if (scheme.toLowerCase() === 'basic') {
		const login = Buffer.from(value, 'base64').toString();
		if (login.includes(':')) offered.push(login.slice(login.indexOf(':') + 1));
	}
	return offered;
}

export function checkSecret(request: Request, secret: string): Refusal | null {
	if (secretProblem(secret) !== null) return NOT_SET_UP;
	const offered = offeredSecrets(request);
	if (offered.length === 0) return NO_SECRET;
	return offered.some((candidate) => equal(candidate.trim(), secret)) ? null : WRONG_SECRET;
}

export function checkSignature(bytes: Buffer, signature: unknown, key: string): Refusal | null {
	if (key === '') return NOT_SET_UP;
	if (typeof signature !== 'string' || signature === '') return NO_SIGNATURE;
	const expected = createHmac('sha256', key).update(bytes).digest('hex');
	return equal(signature.toLowerCase(), expected) ? null : WRONG_SIGNATURE;
}

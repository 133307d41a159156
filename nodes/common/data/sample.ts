// Sample data has ids and emails that no real record can have. A test in the editor feeds the
// nodes behind a trigger, so a sample's subscription 128 would cancel a real customer's.

/** Every sample item has this in its `id`. Workflows filter on it, so it never changes. */
export const SAMPLE_MARK = 'n8n-sample';

/** The top-level domain "invalid" is reserved, so no mail reaches it. */
const SAMPLE_DOMAIN = `${SAMPLE_MARK}.invalid`;

/** The id of the sample of one kind of record, such as "n8n-sample-customer". */
export const sampleId = (kind: string): string => `${SAMPLE_MARK}-${kind}`;

export const sampleEmail = (name: string): string => `${name}@${SAMPLE_DOMAIN}`;

/** For ids on a blockchain, which are a fixed number of bytes: the text of `sampleId` in hex. */
export const sampleHex = (kind: string, bytes: number): string =>
	`0x${Buffer.from(sampleId(kind))
		.toString('hex')
		.padEnd(bytes * 2, '0')}`;

const IN_ID = new RegExp(`(?<![a-z\\d])${SAMPLE_MARK}[-:]`, 'i');
const IN_EMAIL = new RegExp(`@${SAMPLE_MARK}\\.invalid(?![\\w-]|\\.\\w)`, 'i');
const HEX_START = sampleHex('', 0);

/** Whether a text is or holds a sample's id. The `id` of a trigger's sample item counts too. */
export const isSampleId = (text: string): boolean => !text.includes('@') && IN_ID.test(text);

export const isSampleEmail = (text: string): boolean => IN_EMAIL.test(text);

/** Also in decimal, which is how Cask writes the number of a subscription's token. */
export function isSampleHex(text: string): boolean {
	const hex = /^\d{40,78}$/.test(text) ? `0x${BigInt(text).toString(16)}` : text.toLowerCase();
	return hex.startsWith(HEX_START);
}

/** An item's id with the mark in it. Some ids are hashes or random, and so lack it. */
export function markedAsSample(itemId: string): string {
	return isSampleId(itemId) ? itemId : itemId.replace(':', `:${SAMPLE_MARK}:`);
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

// The characters of the bytes 0x80 to 0x9f. Some Node releases decode 'windows-1252' as Latin-1,
// which loses the euro.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The bytes as text, or null where they are not valid UTF-8. */
export function decodeUtf8(bytes: Buffer): string | null {
	const text = bytes.toString('utf8');
	if (!text.includes('\ufffd')) return text;
	try {
		return strictUtf8.decode(bytes);
	} catch {
		return null;
	}
}

function decodeWindows1252(bytes: Buffer): string {
	return bytes
		.toString('latin1')
		.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

function decodeByFirstBytes(bytes: Buffer): string {
	// JSON starts with an ASCII character, so a zero byte beside it shows that the text is UTF-16.
	const first = bytes[0];
	const second = bytes[1];
	if (second === 0 || (first === 0xff && second === 0xfe)) return bytes.toString('utf16le');
	if (first === 0 || (first === 0xfe && second === 0xff)) {
		const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
		return pairs.swap16().toString('utf16le');
	}
	return decodeUtf8(bytes) ?? decodeWindows1252(bytes);
}

/** Detects the encoding from the bytes, because senders declare none or a wrong one. */
export function decode(bytes: Buffer): string {
	const text = decodeByFirstBytes(bytes);
	return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

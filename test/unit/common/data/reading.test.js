const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { EVERYTHING, allEvents, body, stable } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const NAME = 'Zoë “€” Müller';
const sample = body('upzelo', 'flow.started', { 'data.customer.name': NAME });
const text = JSON.stringify(sample);
const utf16 = (source) => Buffer.from(source, 'utf16le');

test.each([
	['indented with CRLF', JSON.stringify(sample, null, 2).replaceAll('\n', '\r\n')],
	[
		'with escapes',
		text.replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`),
	],
	['with a byte-order mark', `\ufeff${text}`],
	['in UTF-16LE', utf16(text)],
	['in UTF-16LE with a mark', utf16(`\ufeff${text}`)],
	['in UTF-16BE', utf16(text).swap16()],
	['in UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
	['in Windows-1252', Buffer.from(text.replace('“€”', '\x93\x80\x94'), 'latin1')],
])('a body %s gives the same item', async (_, bytes) => {
	const [plain, other] = [
		await host('upzeloTrigger').item(text),
		await host('upzeloTrigger').item(bytes),
	];
	expect(other.customer.name).toBe(NAME);
	expect({ ...other, receivedAt: null }).toEqual({ ...plain, receivedAt: null });
});

test.each(allEvents)('%s %s reads its numbers from strings too', async (id, event, trigger) => {
	const sent = body(id, event);
	const quoted = JSON.stringify(sent, (_, value) =>
		typeof value === 'number' ? String(value) : value,
	);
	const [plain, other] = [
		await host(trigger, EVERYTHING).item(sent),
		await host(trigger, EVERYTHING).item(quoted),
	];
	expect({ ...stable(other), raw: null }).toEqual({ ...stable(plain), raw: null });
	const again = await host(trigger, EVERYTHING).item(sent);
	expect(other.id === plain.id).toBe(again.id === plain.id);
});

test('integers beyond 2^53 keep every digit', async () => {
	const item = await host('billaBearTrigger', { options: { currency: 'EUR' } }).item(
		'{"type":"payment_received","id":9223372036854775807,"customer":{"id":9007199254740993},"amount":12345678901234567891,"safe":9007199254740991}',
	);
	expect(item).toMatchObject({
		id: 'billabear:payment:9223372036854775807',
		customer: { id: '9007199254740993' },
		amount: { decimal: '123456789012345678.91', minor: '12345678901234567891' },
		raw: { amount: '12345678901234567891', safe: 9007199254740991 },
	});
});

test('a field that cannot be read is null, with a warning that names it', async () => {
	const item = await host('billaBearTrigger').item(
		body('billabear', 'payment_received', { amount: '49,00', 'customer.email': '' }),
	);
	expect([item.amount.minor, item.customer.email]).toEqual([null, null]);
	expect(item.warnings).toEqual(['The field amount could not be read as a whole number.']);
});

test('keys such as __proto__ stay plain data', async () => {
	const sent =
		'{"event":{"events_id":"clients.custom_fields.update","object_id":1},"data":{"__proto__":{"polluted":1}}}';
	const item = await host('jeraSoftTrigger', { options: { maskPersonalData: true } }).item(sent);
	expect(Object.keys(item.details.customFields)).toEqual(['__proto__']);
	expect({}.polluted).toBeUndefined();
});

test("items do not depend on the server's time zone or locale", () => {
	const script = path.join(__dirname, '../../../support/probes/all-items.js');
	const under = (TZ, LC_ALL) =>
		JSON.parse(execFileSync(process.execPath, [script], { env: { TZ, LC_ALL } }));
	const reference = under('UTC', 'C');
	expect(reference).toHaveLength(allEvents.length);
	expect(under('Pacific/Chatham', 'tr_TR.UTF-8')).toEqual(reference);
	expect(under('America/St_Johns', 'ar_EG.UTF-8')).toEqual(reference);
});

const { keyOf, pack, unpack } = require('../../../../../dist/nodes/common/poll/diff/codec');

const STATES = [
	{ lastSeen: [], pending: [] },
	{ lastSeen: [0], pending: [] },
	{ lastSeen: [31], pending: [] },
	{ lastSeen: [32], pending: [] },
	{ lastSeen: [1], pending: [[]] },
	{ lastSeen: [Number.MAX_SAFE_INTEGER, 127, 128], pending: [[2 ** 52, 0], [], [7]] },
];
const detectors = [
	new Map(STATES.map((state, index) => [keyOf(`record ${index}`), state])),
	new Map(),
	new Map([[0, STATES[5]]]),
];

test('every kind of state comes back as it was packed', () => {
	expect(unpack(pack(detectors), 3)).toEqual(detectors);
});

test('a text that ends within a row is refused', () => {
	const bytes = Buffer.from(pack(detectors), 'base64');
	expect(unpack(bytes.subarray(0, -1).toString('base64'), 3)).toBeNull();
	expect(unpack(Buffer.from([1, 255, 255, 255, 127]).toString('base64'), 1)).toBeNull();
});

test('a key is the first 52 bits of SHA-256', () => {
	expect(keyOf('abc')).toBe(0xba7816bf8f01c);
});

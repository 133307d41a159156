const { readListOptions } = require('../../../../../dist/nodes/common/poll/diff/options');

test.each([
	['2026-03-31', '2026-03-30T22:00:00.000Z'],
	['2026-03-31T08:15', '2026-03-31T06:15:00.000Z'],
	['2026-01-31T08:15:30', '2026-01-31T07:15:30.000Z'],
	[' 2026-03-31T08:15:30.250-04:00 ', '2026-03-31T12:15:30.250Z'],
	[new Date('2026-03-31T08:15:30Z'), '2026-03-31T08:15:30.000Z'],
])("Since %j is read in the workflow's time zone, unless it has its own", (since, expected) => {
	expect(readListOptions({ since }, 'Europe/Berlin').since).toBe(Date.parse(expected));
});

test.each([undefined, null, ''])('Since %j is not set', (since) => {
	expect(readListOptions({ since }, 'UTC')).toEqual({
		since: null,
		maxItems: 1000,
		reminderDays: [],
		noticeMs: 3 * 86_400_000,
	});
});

test.each(['2026-02-30', '31/03/2026', 1774944000, new Date(NaN)])(
	'Since %j is refused',
	(since) => {
		expect(() => readListOptions({ since }, 'UTC')).toThrow('not a date');
	},
);

const { installationIn } = require('./support/settings');

const variables = { baseUrl: 'URL', apiKey: 'KEY' };
const named = { URL: 'http://127.0.0.1:8080/', KEY: 'example-key' };

test('without variables the suite runs against the stand-in', () => {
	expect(installationIn({ CONTRACT_ALLOW_WRITES: named.URL }, variables)).toBeNull();
});

test('half a login is an error, so that a pass on the stand-in is not taken for a real one', () => {
	expect(() => installationIn({ URL: named.URL }, variables)).toThrow(/^Set KEY too/);
});

test.each([
	[undefined, false],
	['true', false],
	['http://127.0.0.1:808', false],
	['http://127.0.0.1:8080', true],
	['http://127.0.0.1:9090, http://127.0.0.1:8080/', true],
])('with CONTRACT_ALLOW_WRITES=%s, writing is %s', (allowed, mayWrite) => {
	expect(installationIn({ ...named, CONTRACT_ALLOW_WRITES: allowed }, variables)).toEqual({
		credential: { baseUrl: named.URL, apiKey: named.KEY },
		mayWrite,
	});
});

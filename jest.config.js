const project = (name, settings) => ({
	displayName: name,
	roots: ['<rootDir>/test'],
	testMatch: [`<rootDir>/test/${name}/**/*.test.js`],
	transform: {},
	...settings,
});

const withRealN8n = {
	globalSetup: '<rootDir>/test/support/prepare-n8n.js',
	setupFilesAfterEnv: ['<rootDir>/test/support/patience.js'],
};

module.exports = {
	projects: [
		project('unit'),
		...['n8n', 'queue', 'browser', 'package'].map((name) => project(name, withRealN8n)),
	],
};

// jest loads every module anew for each test file, and n8n-core alone brings 2,000 of them. These
// libraries are loaded once per process instead. They see neither a test's mocks nor its clock, so
// n8n-core, n8n-workflow, luxon and the pack itself must stay off this list.
const SHARED = [
	'@langchain/core/tools',
	'@n8n/blob-storage',
	'@n8n/client-oauth2',
	'@n8n/expression-runtime',
	'@n8n/tournament',
	'ajv',
	'esprima-next',
	'fast-glob',
	'form-data',
	'ganache',
	'jsonwebtoken',
	'mime-types',
	'qs',
	'solc',
	'ssh2',
	'transliteration',
	'undici',
	'winston',
	'xml2js',
	'zod',
	'zod/v4',
];

for (const name of SHARED) jest.doMock(name, () => global.requireOutsideSandbox(name));

const { onPath } = require('../../dev/n8n/conda');
const { createPostgres } = require('../../dev/queue/postgres');

// Without micromamba, the machine's own server is all there is.
const withMicromamba = onPath('micromamba').length > 0 ? test : test.skip;

withMicromamba('queue mode gets a PostgreSQL that n8n supports', async () => {
	const postgres = await createPostgres();
	await postgres.start();
	try {
		const version = await postgres.psql('-c', 'SHOW server_version');
		expect(parseInt(version)).toBeGreaterThanOrEqual(16);
	} finally {
		await postgres.halt();
	}
});
